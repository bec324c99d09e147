"""A house style for gramls: approved words, and few prepositional phrases."""

import json
import sys
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]

APPROVED = {"shut": "close", "portal": "door"}
MOST_PHRASES = 2


def place(item: Json) -> Json:
    return {"start": item["start"], "end": item["end"]}


def phrases(tree: Json, label: str) -> list[Json]:
    own = [tree] if tree["label"] == label and not tree["word"] else []
    return own + [p for child in tree["children"] for p in phrases(child, label)]


def check(sentence: Json) -> list[Json]:
    if sentence["rejected"]:
        return []
    found = []
    for token in sentence["tokens"]:
        if better := APPROVED.get(token["word"]):
            if token["text"].istitle():
                better = better.title()
            edit = place(token) | {"text": better}
            found.append(place(token) | {
                "code": "house-word",
                "message": f'the house style prefers "{better}"',
                "fixes": [{"title": f'Write "{better}"', "edits": [edit]}],
            })
    if sentence["tree"]:
        for extra in phrases(sentence["tree"], "PP")[MOST_PHRASES:][:1]:
            found.append(place(extra) | {
                "code": "long-sentence",
                "message": f"more than {MOST_PHRASES} prepositional phrases",
            })
    return found


def hover(sentence: Json) -> Json | None:
    for token in sentence["tokens"]:
        here = token["start"] <= sentence["offset"] < token["end"]
        if here and token["word"] in APPROVED.values():
            return place(token) | {"text": "Approved by the house style."}
    return None


def score(params: Json) -> list[int]:
    """Moves completions and fixes with unapproved words down their lists."""
    return [-sum(w in APPROVED for w in t.lower().split()) for t in params["texts"]]


METHODS: dict[str, Callable[[Json], object]] = {
    "initialize": lambda _: {"protocol": 1, "methods": ["check", "hover", "score"]},
    "check": check,
    "hover": hover,
    "score": score,
}

if __name__ == "__main__":
    for line in sys.stdin.buffer:  # Bytes, since they are UTF-8 whatever the locale.
        request = json.loads(line)
        result = METHODS[request["method"]](request["params"])
        response = {"jsonrpc": "2.0", "id": request["id"], "result": result}
        print(json.dumps(response), flush=True)
