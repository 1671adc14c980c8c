"""validate.py SCHEMAS DESCRIPTION...: prints what a JSON Schema validator finds wrong."""
import json
import pathlib
import sys

import jsonschema
import yaml

path = pathlib.Path(sys.argv[1], "panel.schema.json").resolve()
schema = json.loads(path.read_text())
jsonschema.Draft7Validator.check_schema(schema)
validator = jsonschema.Draft7Validator(schema, resolver=jsonschema.RefResolver(path.as_uri(), schema))
for name in sys.argv[2:]:
    for error in validator.iter_errors(yaml.safe_load(pathlib.Path(name).read_text(encoding="utf-8"))):
        print(name, *error.absolute_path, error.message)
