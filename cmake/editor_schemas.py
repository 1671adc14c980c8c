#!/usr/bin/python3
"""Writes schemas/*.schema.json, for editors, from schemas/source/, which panelc itself checks against.

panelc checks a description after it is expanded. An editor sees it before, when any value may be a `$name`, a key may
come from a style or a container, and a widget's type may be a component.

usage: editor_schemas.py [FOLDER]
"""
import json
import pathlib
import sys

SCHEMAS = pathlib.Path(__file__).resolve().parent.parent / "schemas"
PANEL = "panel.schema.json"
NOTE = "Written by ./dev schemas from source/; edit that."
sources = {path.name: json.loads(path.read_text()) for path in sorted((SCHEMAS / "source").glob("*.json"))}


def loosened(schema):
    """The schema, with text that holds a `$` allowed in the place of any value."""
    if not isinstance(schema, dict):
        return schema
    made = dict(schema)
    made.pop("format", None)
    for keyword in ("properties", "definitions"):
        if keyword in made:
            made[keyword] = {key: value if key == "type" and "const" in value else loosened(value)
                             for key, value in made[keyword].items()}
    for keyword in ("items", "additionalProperties"):
        if keyword in made:
            made[keyword] = loosened(made[keyword])
    if "anyOf" in made:
        made["anyOf"] = [loosened(choice) for choice in made["anyOf"]]
    if "enum" in made:
        made["anyOf"] = [{"enum": made.pop("enum")}, {"type": "string", "pattern": "\\$"}]
    elif "type" in made and "string" not in made["type"]:
        # A pattern constrains only text, and the other keywords only their own types.
        made["type"] = ([made["type"]] if isinstance(made["type"], str) else made["type"]) + ["string"]
        made["pattern"] = "\\$"
    return made


def open_widget_types():
    """Gives each type of widget the keys that all have. Those that it needs may come from elsewhere."""
    widget = sources[PANEL]["definitions"]["widget"]
    for name, source in sources.items():
        cases = widget if name == PANEL else source.get("definitions", {}).get("own_widgets", {})
        for case in cases.get("allOf", []):
            if "then" not in case:
                continue
            case["if"]["type"] = "object"
            kind = source["definitions"][case["then"]["$ref"].rpartition("/")[2]]
            kind.pop("required", None)
            for key in widget["properties"].keys() - {"type"}:
                common = {"$ref": f"{PANEL}#/definitions/common/properties/{key}"}
                own = kind.setdefault("properties", {}).get(key)
                kind["properties"][key] = {"anyOf": [own, common]} if own else common
            kind["properties"] = dict(sorted(kind["properties"].items()))
    # Each type checks these itself. A component may have a parameter of the same name.
    sources[PANEL]["definitions"]["common"] = {"properties": dict(widget["properties"])}
    widget["properties"] = {key: value if key == "type" else described(value) for key, value in widget["properties"].items()}


def described(schema):
    """Lets an editor complete and explain a key, whatever its value."""
    target = sources[PANEL]["definitions"].get(schema.get("$ref", "").rpartition("/")[2], {})
    return {"description": schema.get("description", target.get("description", ""))}


def describe_styles():
    keys = {}
    for name, kind in sources[PANEL]["definitions"].items():
        if name.endswith("_widget"):
            keys = {**{key: described(value) for key, value in kind["properties"].items()}, **keys}
    for key in ("type", "style", "widgets", "repeat", "only", "except"):
        del keys[key]
    sources[PANEL]["properties"]["styles"]["additionalProperties"]["properties"] = dict(sorted(keys.items()))


def text_of(schema):
    """One line for each definition."""
    def lines(entries, indent):
        return ",\n".join(f"{indent}{json.dumps(key)}: " + (
            f"{{\n{lines(value, indent + '  ')}\n{indent}}}" if indent == "  " and key in ("properties", "definitions")
            else json.dumps(value, ensure_ascii=False)) for key, value in entries.items())
    return f"{{\n{lines({'$comment': NOTE, **schema}, '  ')}\n}}\n"


open_widget_types()
describe_styles()
folder = pathlib.Path(sys.argv[1]) if len(sys.argv) > 1 else SCHEMAS
for name, source in sources.items():
    (folder / name).write_text(text_of(source if name == "lock.schema.json" else loosened(source)))
