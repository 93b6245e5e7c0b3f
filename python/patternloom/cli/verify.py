"""``patternloom verify``."""

import click

import patternloom as pl

from . import _options as options
from ._command import Command, report, tell


@click.command(cls=Command)
@options.as_json
@click.pass_context
def verify(ctx: click.Context, as_json: bool) -> None:
    """Check every kernel against its reference on this machine.

    Each runs on every backend, with one thread and with several. The exit status is 1 if any
    result differs.
    """
    found = pl.verify()
    report({kernel: tuple(wrong) or "agrees" for kernel, wrong in found.items()}, as_json)
    if any(found.values()):
        tell("Some kernels differ from the reference, on the backends and thread counts listed.")
        ctx.exit(1)
