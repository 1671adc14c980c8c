#!/usr/bin/python3
"""Prints docs/family-keys.md: the keys that only one family has, from schemas/source/."""
import collections
import json
import pathlib

SOURCE = pathlib.Path(__file__).resolve().parent.parent / "schemas" / "source"
FAMILIES = {"topway": "TOPWAY", "dgus2": "DGUS II", "t5uic1": "T5UIC1"}
# A key that means the same in so many places is explained once.
SHARED_FROM = 3
schemas = {path.name: json.loads(path.read_text()) for path in SOURCE.glob("*.json")}


def resolved(schema, file):
    if "$ref" not in schema:
        return schema
    other, _, pointer = schema["$ref"].partition("#")
    target = schemas[other or file]
    for step in pointer.split("/")[1:]:
        target = target[step]
    return {**resolved(target, other or file), **{key: value for key, value in schema.items() if key != "$ref"}}


def meaning(schema):
    words = schema.get("enum") or schema.get("items", {}).get("enum")
    values = ", ".join(f"`{word}`" for word in words) if words else ""
    if "minimum" in schema and "maximum" in schema and schema["maximum"] not in (255, 65535, 32767):
        values = f"{schema['minimum']} to {schema['maximum']}"
    return f"{schema.get('description', '')}{f' ({values})' if values else ''}".replace("|", "\\|")


def table(rows):
    return "| Key | Meaning |\n|---|---|\n" + "".join(f"| `{key}` | {text} |\n" for key, text in rows)


def family_part(family):
    file = f"{family}.schema.json"
    maps = {name: resolved(schema, file) for name, schema in schemas[file]["definitions"].items()}
    rows = {name: [(key, meaning(resolved(value, file))) for key, value in schema["properties"].items() if key != "type"]
            for name, schema in maps.items() if schema.get("properties")}
    counts = collections.Counter(row for listed in rows.values() for row in listed)
    shared = {}
    for (key, text), count in counts.most_common():
        if count >= SHARED_FROM:
            shared.setdefault(key, text)
    parts = [f"## {FAMILIES[family]}\n"]
    if shared:
        parts += ["These mean the same wherever they are listed below.\n", table(sorted(shared.items()))]
    for name, listed in rows.items():
        typed = "const" in maps[name]["properties"].get("type", {})
        common = ", ".join(f"`{key}`" for key, text in listed if shared.get(key) == text)
        own = [(key, text) for key, text in listed if shared.get(key) != text]
        parts += [f"### `{'type' if typed else family}: {name}`\n" if typed else f"### `{family}:` of `{name}`\n",
                  f"{maps[name].get('description', '')}{f' Shared keys: {common}.' if common else ''}\n"]
        parts += [table(own)] if own else []
    return "\n".join(parts)


print("# Keys of each family\n\nEvery key that only one family has, for look-up. `./dev schemas` writes this page from "
      "`schemas/source/`.\n\n" + "\n".join(map(family_part, FAMILIES)), end="")
