#!/usr/bin/env python3
"""Prints the licences of the libraries that one of our packages contains, as the lock files list them."""

import argparse
import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
NOTICE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# Code that happens to have such a name, and the licences of test data, which no package contains.
NOT_A_NOTICE = re.compile(r"\.(rs|js|ts|py|toml|json|yml|html)$|(^|/)(tests?|examples|benches|node_modules)/")
RULE = "=" * 100


@dataclass(frozen=True, order=True)
class Library:
    name: str
    version: str
    licence: str
    authors: str
    folder: Path

    def notices(self) -> Iterator[str]:
        """All its licence files, also those of the fonts and tables inside it."""
        for path in sorted(self.folder.rglob("*")):
            inside = path.relative_to(self.folder).as_posix()
            if path.is_file() and NOTICE_NAME.search(inside) and not NOT_A_NOTICE.search(inside):
                yield path.read_text(errors="replace").strip()


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--quiet"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def crates(name: str, features: str, target: str) -> Iterator[Library]:
    selection = ["--package", name, "--features", features, "--target", target]
    tree = cargo("tree", *selection, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = cargo("metadata", "--format-version", "1", "--all-features", "--filter-platform", target)
    for crate in json.loads(metadata)["packages"]:
        # Our own crates have no source.
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            folder, authors = Path(crate["manifest_path"]).parent, ", ".join(crate["authors"])
            yield Library(crate["name"], crate["version"], crate["license"] or "see below", authors, folder)


def npm_packages() -> Iterator[Library]:
    for place, package in json.loads((ROOT / "package-lock.json").read_text())["packages"].items():
        if "node_modules/" in place and not package.keys() & {"dev", "devOptional", "link"}:
            name = place.rpartition("node_modules/")[2]
            yield Library(name, package["version"], package["license"], "", ROOT / place)


def document(libraries: list[Library]) -> Iterator[str]:
    yield "hcc2d contains parts of Rust's standard library (MIT OR Apache-2.0), and of these libraries.\n"
    # Most texts are shared, and the spacing of their copies differs.
    texts: dict[str, str] = {}
    users: dict[str, list[str]] = defaultdict(list)
    for library in libraries:
        notices = {" ".join(text.split()): text for text in library.notices()}
        credit = f", by {library.authors}" if library.authors and not notices else ""
        yield f"{library.name} {library.version}: {library.licence}{credit}"
        texts |= notices
        for words in notices:
            users[words].append(library.name)
    for words, names in users.items():
        yield f"\n{RULE}\n{', '.join(dict.fromkeys(names))}\n{RULE}\n\n{texts[words]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("crate")
    parser.add_argument("target", help="a target triple")
    parser.add_argument("--features", default="")
    parser.add_argument("--app", action="store_true", help="add the npm packages of the web app")
    options = parser.parse_args()
    libraries = list(crates(options.crate, options.features, options.target))
    if options.app:
        libraries += npm_packages()
    sys.stdout.buffer.write(("\n".join(document(sorted(libraries))) + "\n").encode())


if __name__ == "__main__":
    main()
