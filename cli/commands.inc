// MORULA_COMMAND(name, function, summary for --help), a line for each subcommand.
