"""Writes a command's help as a manual page."""

from command_help import Command


def escape(text: str) -> str:
    for plain, roff in [("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"), ("`", r"\(ga"),
                        ("~", r"\(ti")]:
        text = text.replace(plain, roff)
    return r"\&" + text if text.startswith(".") else text


def page_name(command: Command) -> str:
    return command.name.replace(" ", "-")


def manual_page(command: Command, related: list[Command], version: str) -> str:
    name = escape(page_name(command))
    lines = [f'.TH {name.upper()} 1 "" "{version}" "Morula Manual"', ".nh", ".ad l",
             ".SH NAME", f"{name} \\- {escape(command.summary)}",
             ".SH SYNOPSIS", "\n.br\n".join(map(escape, command.usage)),
             ".SH DESCRIPTION", *map(escape, command.description)]
    for heading, entries in command.sections.items():
        lines.append(".SH " + heading.upper().replace("POSITIONALS", "ARGUMENTS"))
        for entry in entries:
            lines += [".TP", f"\\fB{escape(entry.term)}\\fR", escape(entry.meaning)]
    # The end of an example turns hyphenation on again.
    lines += [".SH EXAMPLES", ".EX", *map(escape, command.example), ".EE", ".nh", ".SH SEE ALSO",
              ",\n".join(f".BR {escape(page_name(other))} (1)" for other in related)]
    return "\n".join(lines) + "\n"
