// MORULA_COMMAND(name, function, summary for --help), a line for each subcommand.
MORULA_COMMAND("cache", CacheCommand, "List or clean the cache of translated and compiled code")
MORULA_COMMAND("compile", CompileCommand, "Translate Java sources, class files and jars to DEX")
MORULA_COMMAND("dump", DumpCommand, "Disassemble a DEX file, an APK, a jar or class files")
MORULA_COMMAND("verify", VerifyCommand, "Check the structure and bytecode of a file, and run nothing")
MORULA_COMMAND("run", RunCommand, "Run a program in a fresh process, as `java` would")
MORULA_COMMAND("aot", AotCommand, "Compile a class path or a module of the JDK ahead of time")
MORULA_COMMAND("profile", ProfileCommand, "Run a program, and report on its class loading and pages")
MORULA_COMMAND("layout", LayoutCommand, "Show a linked class as it lies in memory")
