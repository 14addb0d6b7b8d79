"""Writes completion scripts for bash and zsh from the commands' help."""

import shlex

from command_help import Command, Entry

BASH = """\
# Completion for morula and morula-launch, generated from their --help.
_morula() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local command=${COMP_WORDS[0]##*/} first=1 options="" words=""
  while ((COMP_CWORD > first)) && [[ $command =~ ^(%s)$ ]]; do
    command+=" ${COMP_WORDS[first++]}"
  done
  case $command in
%s
  esac
  ((COMP_CWORD == first)) || words=""
  case "$command $previous" in
%s
  esac
  [[ $word != -* ]] || words=$options
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _morula morula morula-launch
"""

ZSH = """\
#compdef morula morula-launch
# Generated from the commands' --help.
local command=$service
while ((CURRENT > 2)) && [[ $command =~ '^(%s)$' ]]; do
  command+=" $words[2]"
  shift words
  ((CURRENT--))
done
case $command in
%s
esac
"""


def groups(commands: list[Command]) -> str:
    """A pattern for the commands that have others below them."""
    return "|".join(command.name for command in commands if "Commands" in command.sections)


def spellings(entry: Entry) -> list[str]:
    names = entry.options()
    return [*names, "-cp"] if "--class-path" in names and "-cp" not in names else names


def bash_completion(commands: list[Command]) -> str:
    def words(names: list[str]) -> str:
        return shlex.quote(" ".join(names))

    by_command = [
        f"    {shlex.quote(command.name)}) words={words(command.verbs())} options="
        f"{words([name for entry in command.options() for name in spellings(entry)])} ;;"
        for command in commands]
    by_option = [
        f"    {shlex.quote(f'{command.name} {name}')}) words={words(entry.choices())} ;;"
        for command in commands for entry in command.options() if entry.choices()
        for name in entry.options()]
    return BASH % (groups(commands), "\n".join(by_command), "\n".join(by_option))


def zsh_escape(text: str) -> str:
    return "".join("\\" + letter if letter in '\\[]:"`$' else letter for letter in text)


def zsh_arguments(command: Command) -> list[str]:
    specifications = []
    for entry in command.options():
        action = f"({' '.join(entry.choices())})" if entry.choices() else "_files"
        value = f":value:{action}" if entry.takes_value() else ""
        specifications += [f"{zsh_escape(name)}[{zsh_escape(entry.meaning)}]{value}"
                           for name in spellings(entry)]
    if listed := command.sections.get("Commands"):
        described = " ".join(f'{entry.term}\\:"{zsh_escape(entry.meaning)}"' for entry in listed)
        specifications.append(f"1:command:(({described}))")
    elif command.verbs():
        specifications.append(f"1:action:({' '.join(command.verbs())})")
    return [*specifications, "*:file:_files"]


def zsh_completion(commands: list[Command]) -> str:
    return ZSH % (groups(commands), "\n".join(
        " \\\n    ".join([f"  {shlex.quote(command.name)}) _arguments",
                          *map(shlex.quote, zsh_arguments(command))]) + " ;;"
        for command in commands))
