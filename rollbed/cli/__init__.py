"""The command line: it parses, calls one public function, and prints.

Nothing numerical is imported until a command runs, so that --help is instant.
"""

import atexit
import contextlib
import gc
import logging
import re
import sys
from typing import Annotated

import typer

from rollbed.cli import calibrate, fit, scenarios, serve, studies, validate
from rollbed.cli.options import with_output_options
from rollbed.cli.printing import showing_progress, tell
from rollbed.errors import InputError, NoAnswerError, naming_flags
from rollbed.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("run")(scenarios.run)
app.command("compare")(scenarios.compare)
app.command("sweep")(studies.sweep)
app.command("size")(studies.size)
app.command("optimize")(studies.optimize)
app.command("uncertainty")(studies.uncertainty)
app.command("calibrate")(calibrate.calibrate)
app.command("validate")(validate.validate)
app.command("serve")(serve.serve)
app.command("list")(scenarios.list_shipped)
app.command("new")(scenarios.new)

fits = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Fit a material's constants to laboratory data.")
fits.command("drying")(fit.drying)
fits.command("isotherm")(fit.isotherm)
fits.command("tga")(fit.tga)
app.add_typer(fits, name="fit")

for command in (*app.registered_commands, *fits.registered_commands):
    command.callback = command.callback and with_output_options(command.callback)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rollbed {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Simulate, sweep and size rolling-bed dryers. Start with: rollbed run run-01 --out out"""


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 1 if no answer exists or a check failed, and 2 on bad input."""
    for stream in (sys.stdout, sys.stderr):
        # A terminal that lacks a character shows a question mark, rather than stopping the command.
        with contextlib.suppress(AttributeError):
            stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    # Or Python would look for garbage all through the imports, and for a fifth of a second as it exits.
    gc.set_threshold(100_000, 2)
    atexit.register(gc.freeze)
    # When a cluster fails, our message says so without Dask's tracebacks.
    logging.getLogger("distributed.client").disabled = True
    try:
        with naming_flags(), showing_progress():
            app(arguments, prog_name="rollbed")
    except (InputError, NoAnswerError) as error:
        tell(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except OSError as error:
        tell(f"Error: {error.filename or 'standard output'}: {error.strerror or error}.")
        # Or Python would try again as it exits.
        with contextlib.suppress(OSError):
            sys.stdout.close()
        sys.exit(2)
    except SystemExit as stop:
        typed = "\n".join(sys.argv[1:] if arguments is None else arguments)
        if stop.code == 2 and (split := re.search(r"^(--[a-z-]+)\n(.*\d,?)\n(\w\S*|%)$", typed, re.M)):
            tell(f'A value with a space needs quotes, as in: {split[1]} "{split[2]} {split[3]}"')
        raise
