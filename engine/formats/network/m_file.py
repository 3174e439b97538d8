"""The matrices and names of a MATPOWER .m file."""

import re

import numpy as np

from engine.formats.network.matpower import Field


def read_m_file(text: str, file: str) -> dict[str, Field]:
    text = re.sub(r"\.\.\..*\n", " ", re.sub(r"%.*", "", text))
    fields = {}
    for name, value in re.findall(r"(?m)^(?:mpc\.)?(\w+)\s*=\s*(\[[^\]]*|\{[^}]*|[\d.e]+)", text):
        if value[0] == "{":
            fields[name] = Field(np.array(re.findall(r"'(.*)'", value), dtype=object))
        else:
            rows = [row.replace(",", " ").split() for row in re.split(r"[;\n]", value.lstrip("["))]
            fields[name] = Field(np.array([row for row in rows if row], dtype=float))
    return fields
