"""Meshes and whole models, written for other programs."""
