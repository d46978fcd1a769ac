"""Configures COSMA, or a small project that uses its CMake files, among made-up tools in a temporary folder."""

from __future__ import annotations

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CMAKE = os.environ["TEST_CMAKE"]
MPICC = os.environ["TEST_MPICC"]


def run(*words: str | Path, **variables: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=os.environ | variables, check=False
    )


class ProjectTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.build = self.folder / "build"

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def script(self, name: str, body: str) -> Path:
        path = self.write(name, f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path

    def small_project(self, languages: str, body: str) -> Path:
        head = f"cmake_minimum_required(VERSION 3.20)\nproject(small VERSION 1 LANGUAGES {languages})\n"
        return self.write("small/CMakeLists.txt", f"{head}include({ROOT}/cmake/Parts.cmake)\n{body}\n").parent

    def configure(self, source: Path, *flags: str, succeeds: bool = True, **variables: str) -> str:
        """The output, with CMake's line breaks undone."""
        done = run(CMAKE, "-S", source, "-B", self.build, *flags, **variables)
        self.assertEqual(done.returncode == 0, succeeds, done.stdout)
        return " ".join(done.stdout.split()) + " "
