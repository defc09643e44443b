from typer.testing import CliRunner

from fiada.cli import app


def fiada(*arguments):
    """Runs the command line in this process. A traceback fails the test."""
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
