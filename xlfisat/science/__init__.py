"""The methods: arrays and frozen dataclasses in and out; no cells, files or plots."""
