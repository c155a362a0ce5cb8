"""The part of the registry that keeps `with ureg.context(...)` to its own thread."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from threading import get_ident
from typing import Self

from pint.facets.context.objects import ContextChain

from ..access import AnyRegistry, ContextLike, Given
from ..base import RegistryBase


def context_names(registry: AnyRegistry) -> list[str]:
    return sorted(registry._contexts)


class ThreadedContextRegistry(RegistryBase):
    #: By thread; under None, the contexts that are enabled for all.
    _chains: dict[int | None, ContextChain]

    @property
    def _active_ctx(self) -> ContextChain:
        chains = self._chains
        return chains[get_ident()] if len(chains) > 1 and get_ident() in chains else chains[None]

    @_active_ctx.setter
    def _active_ctx(self, chain: ContextChain) -> None:
        self._chains = {None: chain}

    @contextmanager
    def context(self, *names: ContextLike, **parameters: Given) -> Iterator[Self]:
        """As Pint's, but for this thread alone, since a year's registry is shared."""
        thread, is_outermost = get_ident(), get_ident() not in self._chains
        if is_outermost:
            chain = ContextChain()
            chain.insert_contexts(*reversed(self._chains[None].contexts))
            self._chains[thread] = chain
        try:
            with super().context(*names, **parameters):
                yield self
        finally:
            if is_outermost:
                del self._chains[thread]
