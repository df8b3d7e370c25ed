"""What the pickles and copies of several classes share."""

from collections.abc import Collection, Mapping
from typing import Any


def check_fields(fields: Mapping[str, Any], known: Collection[str]) -> None:
    """Refuses a pickle with a field of a later release. To ignore the field could change the values."""
    unknown = [name for name in fields if name not in known]
    if unknown:
        raise ValueError(f"this pickle needs a later release of lanefill: it has the field {unknown[0]!r}")


def attributes_of(instance: object, own_slots: Collection[str]) -> Any:
    """The attributes that a subclass or a user has added, in the form of `object.__getstate__`."""
    state = object.__getstate__(instance)
    attributes, slots = state if isinstance(state, tuple) else (state, {})
    added_slots = {name: value for name, value in slots.items() if name not in own_slots}
    attributes = dict(attributes or {})
    return (attributes, added_slots) if added_slots else attributes


def set_attributes(instance: object, state: Any) -> None:
    """Puts back what `attributes_of` returned."""
    attributes, slots = state if isinstance(state, tuple) else (state, {})
    if attributes:
        vars(instance).update(attributes)
    for name, value in slots.items():
        setattr(instance, name, value)
