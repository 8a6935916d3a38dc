"""Sweeps over many cases."""

import typer

app = typer.Typer()
