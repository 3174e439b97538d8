"""The study file and the tables that it names."""

from engine.formats.study_file.load import load_study
from engine.formats.study_file.sources import changed_sources

__all__ = ["changed_sources", "load_study"]
