import importlib
import json
import tomllib

import pytest
from jsonschema import Draft202012Validator

from clarkpy.cascade import plan
from clarkpy.cascade.bundle import bundled_cascades
from clarkpy.files import bundled

SCHEMA = json.loads((bundled("schemas") / "cascade.json").read_text())


def test_the_schema_has_every_option_and_kind():
    Draft202012Validator.check_schema(SCHEMA)
    stage = SCHEMA["$defs"]["stage"]
    assert set(SCHEMA["properties"]) == set(plan._OPTIONS)
    assert set(stage["properties"]["kind"]["anyOf"][0]["enum"]) == set(plan.KINDS)
    assert {case["if"]["properties"]["kind"]["const"]: case["then"]["$ref"] for case in stage["allOf"]} == {
        kind: f"#/$defs/{kind}" for kind in plan.KINDS
    }


@pytest.mark.parametrize("kind", plan.KINDS)
def test_the_schema_has_the_options_of_each_stage(kind):
    module, name = plan.KINDS[kind].rsplit(".", 1)
    options = getattr(importlib.import_module(f"clarkpy.stages.{module}"), name).OPTIONS
    assert set(SCHEMA["$defs"][kind]["properties"]) == {*options, *plan._STAGE_OPTIONS}


@pytest.mark.parametrize("name", bundled_cascades())
def test_bundled_cascades_are_valid(name):
    cascade = tomllib.loads(bundled_cascades()[name].read_text(encoding="utf-8"))
    assert [error.message for error in Draft202012Validator(SCHEMA).iter_errors(cascade)] == []


@pytest.mark.parametrize("stage", [{}, {"kind": "grammar"}, {"kind": "tokens", "file": "a"}])
def test_a_wrong_stage_is_refused(stage):
    assert not Draft202012Validator(SCHEMA).is_valid({"stage": [stage]})
