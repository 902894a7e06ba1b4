"""The JSON Schema of problem and exam files, for editors."""

import json
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from grader.exam.schema import ExamFile, ProblemFile

FILE_NAME = "grader.schema.json"


class _ForEditors(GenerateJsonSchema):
    def default_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])  # an editor would type each empty default in

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def str_schema(self, schema: Any) -> Any:
        # The patterns of names are left out: an editor's \w knows no Greek. YAML may read text as a number.
        return {"type": ["string", "number"]}


def schema_text() -> str:
    schema = TypeAdapter(ProblemFile | ExamFile).json_schema(schema_generator=_ForEditors)
    parts = schema["$defs"]
    problem = parts["ProblemFile"]["properties"]
    parts["StepChanges"] = parts["Step"] | {"title": "StepChanges", "required": ["id"]}
    changes = {key: part for key, part in problem.items() if key not in ("id", "points", "cases")}
    changes["steps"] = {"type": "array", "items": {"$ref": "#/$defs/StepChanges"}}
    parts["Case"] = {"title": "Case", "type": "object", "additionalProperties": False, "properties": changes}
    problem["cases"]["additionalProperties"] = {"$ref": "#/$defs/Case"}
    parts["ExamFile"]["properties"]["problems"]["items"] = {
        "anyOf": [{"type": "string"}, {"$ref": "#/$defs/ProblemFile"}]
    }
    head = {"$schema": _ForEditors.schema_dialect, "title": "A problem or an exam for grader"}
    return json.dumps(head | schema, indent=2) + "\n"
