"""Formats for tables. They compress, share and join values, so their bytes give wrong counts."""

import re

TABLE_HEAD_SIZE = 512

_SIGNATURES = {
    # A text may start with these letters too, so something binary must follow.
    "Parquet": rb"PAR1(\x15|.*\0)",
    "ORC": rb"ORC.*\0",
    "Avro": rb"Obj\x01",
    # A stream has no signature, only a marker, a size and a small offset.
    "Arrow": rb"ARROW1\0\0|\xff{4}...\0[\x04-\x20]\0\0\0",
}


def table_format_of(head: bytes) -> str | None:
    # A tar file starts with the name of a member, and NULs follow that.
    if head[257:].startswith(b"ustar"):
        return None
    return next((name for name, sign in _SIGNATURES.items() if re.match(sign, head, re.S)), None)


def refusal_of(table_format: str, path: str, is_converted: bool) -> ValueError:
    """The error for a table that was about to be read as a text."""
    if table_format != "Parquet":
        advice = "read it into columns, and use the calls for columns, such as count_rows"
    elif is_converted:
        advice = "decompress the file, and name a column with field="
    else:
        advice = "name a column with field="
    return ValueError(
        f"{path}: is {table_format}, whose bytes are not its text; {advice} "
        "(raw=True searches the bytes as stored)"
    )
