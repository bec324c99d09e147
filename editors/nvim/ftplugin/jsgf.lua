require('gramls.buffer').setup('//')
