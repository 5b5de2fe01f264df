"""The judges. Each module is named after its engine, and has a `start` function."""

import importlib
import pkgutil
from contextlib import AbstractContextManager

from ..engine import Engine


def names() -> list[str]:
    """The engines that there is a module for. Names that begin with `_` are helpers."""
    modules = pkgutil.iter_modules(__path__)
    return sorted(it.name for it in modules if not it.name.startswith("_"))


def start(name: str) -> AbstractContextManager[Engine]:
    """Installs and starts an engine, which runs until the context is left."""
    module = importlib.import_module(f".{name}", __name__)
    running: AbstractContextManager[Engine] = module.start()
    return running
