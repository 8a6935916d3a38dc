"""Models for other programs."""

import typer

app = typer.Typer()
