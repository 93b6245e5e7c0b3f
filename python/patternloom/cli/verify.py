"""``patternloom verify``."""

import click

import patternloom as pl

from .._shared.log import log
from ._framework import options
from ._framework.arguments import Arguments
from ._framework.command import Command
from ._framework.console import show


@click.command(cls=Command)
@options.as_json
def verify(args: Arguments) -> None:
    """Check every kernel against its reference on this machine.

    Each runs on every backend, with one thread and with several. The exit status is 1 if any
    result differs.
    """
    found = pl.verify()
    show(
        {kernel: tuple(wrong) or "agrees" for kernel, wrong in found.items()}, as_json=args.as_json
    )
    if any(found.values()):
        log.info(
            "Some kernels differ from the reference, on the backends and thread counts listed."
        )
        raise click.exceptions.Exit(1)
