"""Replacing a file without ever leaving it half written."""

from ..reporting.files import write_whole

__all__ = ["write_whole"]
