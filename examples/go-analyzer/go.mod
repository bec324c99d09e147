module example.com/onereading

go 1.26.0
