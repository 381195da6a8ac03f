"""Finds the breaks since a release that cargo-semver-checks does not look for.

    api_changes.py OLD.json NEW.json OLD_FOLDER NEW_FOLDER

The JSON files are rustdoc's, and the folders hold the manifests. A signature must stay as it was
written: even a wider parameter can defeat a caller's type inference.
"""

import json
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

Json = Any
# These are no part of a type. A lost `const` or default body is cargo-semver-checks' to find.
IGNORED = {"id", "has_body", "is_const", "value"}


def shape(node: Json) -> Json:
    """A type or signature, without parameters' names or the paths by which the source names types."""
    if isinstance(node, list):
        return [shape(part) for part in node]
    if not isinstance(node, dict):
        return node
    kept = {key: shape(value) for key, value in node.items() if key not in IGNORED}
    if "path" in kept:
        kept["path"] = kept["path"].split("::")[-1]
    if "is_c_variadic" in kept:
        kept["inputs"] = [kind for _, kind in kept["inputs"]]
    if "where_predicates" in kept:
        return parameters(kept)
    return kept


def parameters(generics: Json) -> Json:
    """What is asked of each generic parameter, whether in its list or after `where`."""
    asked = {}
    for parameter in generics["params"]:
        ((kind, details),) = parameter["kind"].items()
        if kind != "lifetime" and not details.get("is_synthetic"):
            asked[parameter["name"]] = details
    for predicate in generics["where_predicates"]:
        match predicate:
            case {"bound_predicate": {"type": {"generic": name}, "bounds": bounds}}:
                asked.setdefault(name, {"bounds": []})["bounds"].extend(bounds)
    return asked


def holds(old: Json, new: Json) -> bool:
    """Whether two shapes are equal, but for new generic parameters, which Cargo's rules cover."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and holds(value, new[key]) for key, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(holds, old, new))
    return bool(old == new)


def spell(node: Json) -> str:
    """A type or trait, roughly as it is written, less its generic parameters."""
    match node:
        case {"path": path, "args": {"angle_bracketed": {"args": arguments}}}:
            fixed = ", ".join(name for name in map(spell, arguments) if name != "_")
            return f"{path.split('::')[-1]}<{fixed}>".removesuffix("<>")
        case {"generic": _} | {"lifetime": _} | {"const": {"is_literal": False}}:
            return "_"
        case {"path": str(path)}:
            return path.split("::")[-1]
        case {"borrowed_ref": {"is_mutable": is_mutable, "type": inner}}:
            return f"&{'mut ' * is_mutable}{spell(inner)}"
        case {"array": {"type": inner, "len": length}}:
            return f"[{spell(inner)}; {length}]"
        case {"const": {"expr": value}}:
            return str(value)
        case dict() if len(node) == 1:
            return spell(*node.values())
        case list():
            return f"({', '.join(map(spell, node))})"
    return str(node)


class Api:
    """What a program can name in one version of the crate."""

    def __init__(self, file: str) -> None:
        crate = json.loads(Path(file).read_bytes())
        self.index: dict[int, Json] = {item["id"]: item for item in crate["index"].values()}
        # For each public module, the item behind each name.
        self.modules: dict[str, dict[str, int]] = {}
        self.add_module("fixtone", self.index[crate["root"]])
        self.public = {item for names in self.modules.values() for item in names.values()}
        self.private = {
            number
            for number, item in self.index.items()
            if item["inner"].keys() & {"struct", "enum", "trait"} and item["crate_id"] == 0
        } - self.public
        self.signatures: dict[str, Json] = {}
        # For each trait and type, the arguments with which the one is implemented for the other.
        self.choices: dict[str, set[str]] = defaultdict(set)
        # The methods that each type has from its traits, as `Type::method`.
        self.inherited: set[str] = set()
        for module, names in self.modules.items():
            for name, number in names.items():
                if number in self.index:
                    self.add_item(f"{module}::{name}", self.index[number])
        for item in self.index.values():
            if "impl" in item["inner"] and item["crate_id"] == 0:
                self.add_impl(item["inner"]["impl"])

    def items(self, numbers: list[int | None]) -> list[Json]:
        return [self.index[number] for number in numbers if number in self.index]

    def exports(self, module: Json) -> Iterator[tuple[str, int]]:
        for item in self.items(module["inner"]["module"]["items"]):
            if item["visibility"] == "public":
                match item["inner"]:
                    case {"use": {"is_glob": True, "id": source}}:
                        yield from self.exports(self.index[source])
                    case {"use": use}:
                        yield use["name"], use["id"]
                    case _:
                        yield item["name"], item["id"]

    def add_module(self, path: str, module: Json) -> None:
        self.modules[path] = dict(self.exports(module))
        for name, number in self.modules[path].items():
            if "module" in self.index.get(number, {}).get("inner", {}):
                self.add_module(f"{path}::{name}", self.index[number])

    def add_item(self, path: str, item: Json) -> None:
        ((kind, inner),) = item["inner"].items()
        members: list[int | None] = []
        match kind:
            case "module" | "macro" | "extern_crate":
                signature = None
            case "trait":
                signature, members = [inner["generics"], inner["bounds"]], inner["items"]
            case "enum":
                signature, members = inner["generics"], inner["variants"]
            case "struct" | "variant":
                signature = inner.get("generics")
                match inner["kind"]:
                    case {"tuple": fields} | {"plain": {"fields": fields}}:
                        members = fields
                    case {"struct": {"fields": fields}}:
                        members = fields
            case "constant":
                signature = inner["type"]
            case _:
                signature = inner
        self.signatures[path] = shape(signature)
        for member in self.items(members):
            if kind != "struct" or member["visibility"] == "public":
                self.add_item(f"{path}::{member['name']}", member)

    def add_impl(self, block: Json) -> None:
        trait, owner = block["trait"], spell(block["for"])
        if block["blanket_impl"] or block["is_synthetic"] or self.names_private(block):
            return
        if trait:
            path = f"impl {spell(trait)} for {owner}"
            self.signatures[path] = shape(block["generics"])
            self.choices[f"{trait['path'].split('::')[-1]} for {owner}"].add(spell(trait))
            written = (member["name"] for member in self.items(block["items"]))
            names = (*written, *block["provided_trait_methods"])
            self.inherited.update(f"{owner}::{name}" for name in names)
        for member in self.items(block["items"]):
            if trait and "assoc_type" in member["inner"]:
                self.add_item(f"{path}::{member['name']}", member)
            elif not trait and member["visibility"] == "public":
                name = f"{owner}::{member['name']}"
                self.add_item(name, member)
                self.signatures[name] = [self.signatures[name], shape(block["generics"])]

    def names_private(self, node: Json) -> bool:
        if isinstance(node, dict):
            return node.get("id") in self.private or any(map(self.names_private, node.values()))
        return isinstance(node, list) and any(map(self.names_private, node))

    def shared_methods(self) -> set[tuple[str, str, str]]:
        """Two traits and a method of both, which a type with both traits cannot simply call."""
        traits = {
            item["name"]: {member["name"] for member in self.items(item["inner"]["trait"]["items"])}
            for item in self.items(list(self.public))
            if "trait" in item["inner"]
        }
        pairs = combinations(sorted(traits), 2)
        return {(a, b, name) for a, b in pairs for name in traits[a] & traits[b]}

    def shared_names(self) -> set[tuple[str, str, str]]:
        """Two modules and a name that is ambiguous once both are imported with `*`."""
        return {
            (a, b, name)
            for a, b in combinations(sorted(self.modules), 2)
            for name, item in self.modules[a].items()
            if self.modules[b].get(name, item) != item
        }


def api_breaks(old: Api, new: Api) -> Iterator[str]:
    for path, signature in old.signatures.items():
        if path not in new.signatures:
            yield f"{path} is gone"
        elif not holds(signature, new.signatures[path]):
            yield f"{path} has another signature"
    for choice, before in old.choices.items():
        if len(before) == 1 and (added := new.choices[choice] - before):
            yield f"{choice} was inferred, until {', '.join(sorted(added))} came"
    for method in old.inherited & (new.signatures.keys() - old.signatures.keys()):
        yield f"{method} hides the method of a trait"
    members = {tuple(path.split("::")[-2:]) for path in old.signatures}
    names = {name for module in old.modules.values() for name in module}
    for a, b, name in new.shared_methods() - old.shared_methods():
        if {a, b} <= names and {(a, name), (b, name)} & members:
            yield f"{name} is ambiguous for a type that is both {a} and {b}"
    for a, b, name in new.shared_names() - old.shared_names():
        if {a, b} <= old.modules.keys() and name in old.modules[a] | old.modules[b]:
            yield f"{name} is ambiguous after `use {a}::*` and `use {b}::*`"


def offers(folder: Path) -> set[str]:
    """What a user may have written on Cargo's command line, or relied on."""
    library, firmware = (
        tomllib.loads((folder / package / "Cargo.toml").read_text())
        for package in (".", "examples/firmware")
    )
    examples = [*folder.glob("examples/*.rs")]
    examples += [main.parent for main in folder.glob("examples/*/main.rs")]
    return {
        f"rust-version {library['workspace']['package']['rust-version']}",
        *(f"the feature {name}" for name in library["features"]),
        *(f"the example {path.stem}" for path in examples),
        *(f"the firmware's feature {name}" for name in firmware["features"]),
        *(f"the firmware's program {program['name']}" for program in firmware["bin"]),
    }


def main() -> None:
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    old, new = map(Api, sys.argv[1:3])
    before, after = (offers(Path(folder)) for folder in sys.argv[3:])
    if breaks := [*api_breaks(old, new), *(f"{lost} is gone" for lost in before - after)]:
        sys.exit("\n".join(sorted(breaks)))
    print(f"all {len(old.signatures)} released signatures and implementations hold")


if __name__ == "__main__":
    main()
