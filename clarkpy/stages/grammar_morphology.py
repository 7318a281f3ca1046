"""Find the morphology that a `.nert` grammar needs: that of its cascade, or else the one that it names."""

from __future__ import annotations

from pathlib import Path

from clarkpy.errors import GrammarError
from clarkpy.notations.inflection import Inflector
from clarkpy.notations.nert.transfer import Transfer
from clarkpy.settings import Settings
from clarkpy.stages.stage import Setup, Stage

_NONE = "none"
_MEND = 'Write @morphology morfeusz2 in the grammar, or put a stage of the kind "morphology" before it.'


def morphology_for(transfer: Transfer, setup: Setup) -> tuple[Inflector | None, Stage | None]:
    """What inflects, and the stage that the grammar has to run for itself, if any."""
    if setup.inflector is not None:
        return setup.inflector, None
    if transfer.analyser is not None and transfer.analyser[0] != _NONE:
        from clarkpy.stages.morphology.stage import MorphologyStage

        (name, place), own = transfer.analyser, Setup(setup.tokenizer)
        try:
            stage = MorphologyStage.from_settings(Settings({"analyser": name}, Path(place.file or ""), ""), own)
        except GrammarError as error:
            raise GrammarError(error.message, place if error.file == place.file else error.place, error.hint) from None
        return own.inflector, stage
    if transfer.needs_inflection:
        raise GrammarError("a case modifier needs a morphology", transfer.needs_inflection, _MEND)
    hint = f"{_MEND}\nTo make do with what the document and its word lists say, write @morphology {_NONE}"
    if transfer.analyser is None and transfer.needs_readings:
        name, place = transfer.needs_readings
        raise GrammarError(f'"{name}" needs a morphology', place, hint)
    if transfer.analyser is None and transfer.needs_classes and not setup.classes:
        raise GrammarError('"sem" needs a morphology or a gazetteer', transfer.needs_classes, hint)
    return None, None
