"""Tests and warnings on how well a model fits."""
