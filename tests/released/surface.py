"""Reading ``interface.txt``, and finding which of its lines the package no longer keeps."""

import argparse
import inspect
from inspect import Parameter
from pathlib import Path

_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_GATHERING = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def sections():
    """The lines under each ``[heading]``."""
    found = {}
    for line in Path(__file__).with_name("interface.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            lines = found[line.strip("[]")] = []
        elif line and not line.startswith("#"):
            lines.append(line)
    return found


def lost_members(owner, lines):
    """Each line is ``name``, ``name(arguments)`` or ``name = default`` for a trait."""
    return [f"{line}: {loss}" for line in lines for loss in _member_losses(owner, line)]


def _member_losses(owner, line):
    name = line.split("(")[0].split(" ")[0]
    if not hasattr(owner, name):
        yield "gone"
    elif line.startswith(f"{name} = "):
        if not owner.has_trait(name) or owner.traits()[name].read_only:
            yield "no longer a trait that can be set"
        elif line != f"{name} = ..." and repr(getattr(owner, name)) != line.split(" = ")[1]:
            yield f"starts as {getattr(owner, name)!r}"
    elif line != name:
        released = inspect.signature(eval(f"lambda {line[len(name) + 1 : -1]}: None"))
        yield from _argument_losses(released, inspect.signature(getattr(owner, name)))


def _argument_losses(released, present):
    before, now = released.parameters, present.parameters
    order = [name for name, each in now.items() if each.kind in _POSITIONAL]
    for place, (name, old) in enumerate(before.items()):
        new = now.get(name)
        if old.kind in _GATHERING:
            if not any(each.kind == old.kind for each in now.values()):
                yield f"{old} is gone"
        elif new is None or new.kind in _GATHERING:
            yield f"{name} is gone"
        elif old.kind in _POSITIONAL and order[place : place + 1] != [name]:
            yield f"{name} has moved"
        elif new.kind == Parameter.POSITIONAL_ONLY != old.kind:
            yield f"{name} can't be passed by name"
        elif old.default is ... and new.default is Parameter.empty:
            yield f"{name} is now required"
        elif old.default not in (Parameter.empty, ...) and repr(new.default) != repr(old.default):
            yield f"{name} has another default"
    for name, new in now.items():
        if name not in before and new.kind not in _GATHERING and new.default is Parameter.empty:
            yield f"{name} is new and required"


def flags(parser: argparse.ArgumentParser):
    """A line for each spelling of each of a parser's arguments."""
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            yield from action.choices
            continue
        takes = {0: "", None: " ONE", "?": " [ONE]", "+": " ONE ...", "*": " [ONE ...]"}
        for spelling in action.option_strings or [action.metavar]:
            line = spelling + takes[action.nargs]
            if action.required:
                line += " required"
            elif action.default != argparse.SUPPRESS:
                line += f" = {action.default}"
            yield line
            yield from (f"{spelling} {choice}" for choice in action.choices or ())


def lost_flags(parser, lines):
    present = [*flags(parser)]
    demanded = [line for line in present if line.endswith(" required") and line not in lines]
    return [line for line in lines if line not in present] + demanded


def subcommand(parser, name):
    [commands] = [each for each in parser._actions if isinstance(each, argparse._SubParsersAction)]
    return commands.choices[name]
