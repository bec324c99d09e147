package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// fakePlugin marks each "cat", and misbehaves on a sentence that says how. It
// adds the id of each process that it is or starts to the file "pids".
func fakePlugin() {
	notePID(os.Getpid())
	version := 1
	switch strings.Join(os.Args[1:], " ") {
	case "sleep":
		time.Sleep(time.Hour)
	case "future":
		version = 2
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var request struct {
			ID     int
			Method string
			Params json.RawMessage
		}
		var params struct {
			Text   string
			Offset int
			Texts  []string
			Tokens []struct {
				Text       string
				Start, End int
			}
		}
		if json.Unmarshal(lines.Bytes(), &request) != nil || json.Unmarshal(request.Params, &params) != nil {
			panic("bad request: " + lines.Text())
		}
		found := []any{}
		response := object{"jsonrpc": "2.0", "id": request.ID, "result": &found}
		switch request.Method {
		case "initialize":
			response["result"] = object{"protocol": version, "methods": []string{"check", "hover", "complete", "score"}}
		case "hover":
			response["result"] = object{"text": string(request.Params)}
		case "complete":
			found = append(found, object{"start": params.Offset, "end": params.Offset, "text": "ocelot"})
		case "score":
			for _, text := range params.Texts {
				found = append(found, strings.Count(text, "sleeps"))
			}
		case "check":
			for _, t := range params.Tokens {
				if t.Text == "cat" {
					fix := object{"title": "Prefer dogs", "edits": []object{{"start": t.Start, "end": t.End, "text": "dog"}}}
					found = append(found, object{"start": t.Start, "end": t.End, "code": "cat", "message": "a cat", "fixes": []object{fix}})
				}
			}
			misbehave(params.Text, response)
		}
		_ = json.NewEncoder(os.Stdout).Encode(response)
	}
}

func misbehave(how string, response object) {
	switch how {
	case "spawn":
		_ = exec.Command(os.Args[0], "sleep").Run()
	case "hang":
		time.Sleep(time.Hour)
	case "crash":
		fmt.Fprintln(os.Stderr, "out of cheese")
		os.Exit(3)
	case "rubbish":
		fmt.Println("hello\x1b[2J")
	case "flood":
		fmt.Print(strings.Repeat("x", 5<<20))
	case "stray":
		response["result"] = []object{{"start": 0, "end": 99, "message": "far away"}}
	case "shapeless":
		response["result"] = "fine"
	case "refuse":
		delete(response, "result")
		response["error"] = object{"code": 1, "message": "no thanks"}
	}
}

func notePID(pid int) {
	f, err := os.OpenFile("pids", os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		panic(err)
	}
	_, _ = fmt.Fprintln(f, pid)
	_ = f.Close()
}
