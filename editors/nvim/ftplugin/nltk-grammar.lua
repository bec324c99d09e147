require('gramls.buffer').setup('#')
