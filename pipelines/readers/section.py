"""Reads the file that describes a seepage section."""

import tomllib
from pathlib import PurePosixPath

from pipelines.readers.contract import RefusedError, Source
from pipelines.readers.text import decode
from soilcore._seepage.errors import SectionError
from soilcore._seepage.section import Section, parse_section

SECTION_SUFFIX = ".seepage.toml"


def read_section(source: Source) -> Section:
    name = PurePosixPath(source.path).name[: -len(SECTION_SUFFIX)]
    try:
        section = parse_section(tomllib.loads(decode(source.content)[0]), name)
    except (tomllib.TOMLDecodeError, SectionError) as error:
        raise RefusedError(str(error)) from None
    return section.model_copy(update={"project": section.project or source.default_project})
