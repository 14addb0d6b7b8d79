"""The Java programs from Debian that the compatibility suite runs, and what it gives them."""

import re
import shlex
import shutil
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from support import JAVA_HOME, ROOT, compile_java

HERE = Path(__file__).parent
JARS = Path("/usr/share/java")
ANDROID_EXAMPLES = Path("/usr/share/doc/androguard/examples")


@dataclass(frozen=True)
class Tool:
    """Runs in a copy of inputs/<name>, if there is such a folder."""

    name: str
    # One `java` command line for each run, without the class path.
    runs: list[str]
    # Names in /usr/share/java without ".jar", or absolute paths. Either may be a glob.
    jars: str = ""
    # A source file in java/ that joins the class path.
    driver: str = ""
    prepare: Callable[[Path], object] | None = None
    status: int = 0
    # A regular expression for what differs from run to run, in output and files alike.
    varying: str = ""
    # Globs of files that are not compared.
    scratch: tuple[str, ...] = ()

    def commands(self) -> list[list[str]]:
        path = []
        for name in self.jars.split():
            pattern = JARS / (name + ".jar")
            found = sorted(pattern.parent.glob(pattern.name))
            assert found, f"{pattern} is not installed: see scripts/packages-test.txt"
            path += found
        if self.driver:
            path.append(compile_java([HERE / "java" / self.driver], "-Xlint:-path,-classfile",
                                     "-cp", ":".join(map(str, path))))
        option = ["-cp", ":".join(map(str, [*path, "."]))]
        return [option + shlex.split(run) for run in self.runs]

    def fill(self, folder: Path) -> None:
        folder.mkdir()
        if (HERE / "inputs" / self.name).exists():
            shutil.copytree(HERE / "inputs" / self.name, folder, dirs_exist_ok=True)
        if self.prepare:
            self.prepare(folder)


def library_sources(folder: Path) -> None:
    """The JDK's copy of Apache BCEL, some 350 files, moved out of its module."""
    wanted = re.compile(r"java\.xml/(?:com/sun/org/apache/bcel/internal/(.*\.java)"
                        r"|jdk/xml/internal/((?:Utils|SecuritySupport)\.java))")
    names = []
    with zipfile.ZipFile(JAVA_HOME / "lib/src.zip") as archive:
        for match in filter(None, map(wanted.fullmatch, archive.namelist())):
            names.append(folder / "bcel" / (match[1] or match[2]))
            names[-1].parent.mkdir(parents=True, exist_ok=True)
            names[-1].write_bytes(re.sub(rb"(com.sun.org.apache.bcel|jdk.xml).internal", b"bcel",
                                         archive.read(match[0])))
    assert len(names) >= 300
    (folder / "sources").write_text("\n".join(str(name.relative_to(folder)) for name in names))


def some_sources(folder: Path) -> None:
    (folder / "sources").mkdir()
    for name in ["Compress.java", "Search.java", "Sql.java", "Web.java"]:
        shutil.copy(HERE / "java" / name, folder / "sources")


def sample_classes(folder: Path) -> None:
    shutil.copytree(compile_java([ROOT / "samples/Lisp.java"]), folder / "classes")


SECONDS = r"[\d.,]+ ?(ms|s|seconds?)\b"
H2_SCRIPT = "org.h2.tools.RunScript -url jdbc:h2:./shop -showResults -script"
GROOVY_HOME = "/usr/share/groovy"
MAVEN_HOME = "/usr/share/maven"

# Each of these runs in every mode.
CORE_TOOLS = [
    Tool("javac", ["-m jdk.compiler/com.sun.tools.javac.Main -g -nowarn -d out @sources"],
         prepare=library_sources),
    Tool("ecj", ["org.eclipse.jdt.internal.compiler.batch.Main -17 -proc:none -g -nowarn -d out @sources"],
         jars="eclipse-jdt-core", prepare=library_sources),
    Tool("rhino", [f"org.mozilla.javascript.tools.shell.Main -opt {level} main.js"
                   for level in (-1, 9)], jars="js"),
    Tool("clojure", ["clojure.main main.clj"], jars="clojure"),
    Tool("groovy", [f"-Dgroovy.home={GROOVY_HOME} org.codehaus.groovy.tools.GroovyStarter --main "
                    f"groovy.ui.GroovyMain --conf {GROOVY_HOME}/conf/groovy-starter.conf main.groovy"],
         jars=f"{GROOVY_HOME}/lib/groovy-[0-9]*"),
    Tool("antlr", ["org.antlr.v4.Tool -visitor -o out Expr.g4"],
         jars="antlr4 antlr4-runtime antlr3-runtime stringtemplate4 treelayout"),
    Tool("h2", [f"{H2_SCRIPT} create.sql", f"{H2_SCRIPT} query.sql"], jars="h2", scratch=("*.db",)),
    Tool("checkstyle", ["com.puppycrawl.tools.checkstyle.Main -c /google_checks.xml sources"],
         jars="checkstyle antlr4-runtime commons-beanutils commons-collections3 commons-lang3 "
         "commons-logging guava picocli reflections Saxon-HE", prepare=some_sources),
    Tool("baksmali", [f"org.jf.baksmali.Main disassemble -o out {ANDROID_EXAMPLES}/android/"
                      "TestsAndroguard/bin/classes.dex"], jars="baksmali"),
    Tool("maven", [f"-Dclassworlds.conf={MAVEN_HOME}/bin/m2.conf -Dmaven.home={MAVEN_HOME} "
                   "-Dmaven.multiModuleProjectDirectory=. -Dmaven.repo.local=repository "
                   "org.codehaus.plexus.classworlds.launcher.Launcher -B -o validate"],
         jars=f"{MAVEN_HOME}/boot/plexus-classworlds-*", varying=rf" *{SECONDS}|Finished at: .*"),
    Tool("junit4", ["org.junit.runner.JUnitCore LibrarySuite"], jars="junit4 hamcrest guava gson",
         driver="LibrarySuite.java", status=1, varying="Time: .*"),
]

# These run with the JIT alone, unless MORULA_TEST_ALL_MODES is set.
FURTHER_TOOLS = [
    Tool("abcl", ["org.armedbear.lisp.Main --noinform --noinit --batch --load main.lisp"], jars="abcl"),
    Tool("ant", ["-Dant.home=/usr/share/ant org.apache.tools.ant.launch.Launcher -nouserlib"],
         jars="ant-launcher", varying=SECONDS),
    Tool("beanshell", ["bsh.Interpreter main.bsh"], jars="bsh"),
    Tool("derby", ["Sql jdbc:derby:scratch;create=true"], jars="derby", driver="Sql.java",
         scratch=("scratch/*", "derby.log")),
    Tool("fop", ["-Djava.awt.headless=true -Duser.home=scratch org.apache.fop.cli.Main -q page.fo -ps page.ps"],
         jars="fop commons-io commons-logging xmlgraphics-commons batik-all xml-apis-ext fontbox2",
         varying=r"%%CreationDate.*|.* [AP]M org\.apache.*", scratch=("scratch/*",)),
    Tool("hsqldb", ["Sql jdbc:hsqldb:file:scratch/shop;shutdown=true"], jars="hsqldb",
         driver="Sql.java", scratch=("scratch/*",)),
    Tool("javacc", ["javacc Sum.jj"], jars="javacc"),
    Tool("javadoc", ["-m jdk.javadoc/jdk.javadoc.internal.tool.Main -quiet -notimestamp "
                     "-Xdoclint:none -d out sources/Sql.java"], prepare=some_sources),
    Tool("jdeps", ["-m jdk.jdeps/com.sun.tools.jdeps.Main -v classes",
                   "-m jdk.jdeps/com.sun.tools.javap.Main -c -p classes/Lisp.class"],
         prepare=sample_classes),
    Tool("jetty", ["-Dorg.eclipse.jetty.util.log.class=org.eclipse.jetty.util.log.StdErrLog "
                   "-Dorg.eclipse.jetty.LEVEL=WARN Web"], driver="Web.java",
         jars="jetty9-server jetty9-servlet jetty9-security jetty9-http jetty9-io jetty9-util "
         "servlet-api", varying=".*Logging initialized.*"),
    Tool("jflex", ["jflex.Main Words.flex"], jars="jflex"),
    Tool("jruby", ["-Djruby.home=/usr/share/jruby --add-opens java.base/sun.nio.ch=ALL-UNNAMED "
                   "--add-opens java.base/java.io=ALL-UNNAMED org.jruby.Main --disable-gems main.rb"],
         jars="/usr/share/jruby/lib/jruby"),
    Tool("jshell", ["-Djava.util.prefs.userRoot=scratch "
                    "-m jdk.jshell/jdk.internal.jshell.tool.JShellToolProvider --execution local "
                    "main.jsh"], varying=".* [AP]M java.util.prefs.*", scratch=("scratch/*",)),
    Tool("junit5", ["-Djna.nosys=false org.junit.platform.console.ConsoleLauncher --disable-banner "
                    "--disable-ansi-colors -c Frameworks"], driver="Frameworks.java",
         jars="junit-jupiter-api junit-jupiter-engine junit-jupiter-params junit-platform-commons "
         "junit-platform-console junit-platform-engine junit-platform-launcher "
         "junit-platform-reporting apiguardian-api opentest4j opentest4j-reporting-events "
         "opentest4j-reporting-schema picocli univocity-parsers mockito-core byte-buddy "
         "byte-buddy-agent objenesis jackson-core jackson-databind jackson-annotations log4j-api "
         "log4j-core jna", varying=rf"{SECONDS}|\d\d:\d\d:[\d.]+"),
    Tool("jython", ["-Dpython.home=/usr/share/jython -Dpython.cachedir.skip=true "
                    "org.python.util.jython -B -S main.jy"], jars="jython"),
    Tool("lucene", ["Search scratch"], jars="lucene-core-8*", driver="Search.java",
         scratch=("scratch/*",)),
    Tool("netty", ["Echo"], jars="netty-buffer netty-common netty-resolver netty-transport "
         "jctools-core", driver="Echo.java"),
    Tool("plantuml", ["-Djava.awt.headless=true -jar /usr/share/plantuml/plantuml.jar -nometadata "
                      "-tpng calls.puml"]),
    Tool("procyon", ["com.strobel.decompiler.DecompilerDriver classes/Lisp.class"],
         jars="jcommander procyon-core procyon-compilertools procyon-decompiler",
         prepare=sample_classes),
    Tool("saxon", ["net.sf.saxon.Transform -s:items.xml -xsl:report.xsl"], jars="Saxon-HE"),
    Tool("scala", ["scala.tools.nsc.Main -usejavacp -nobootcp Main.scala", "Main"],
         jars="scala-compiler scala-library scala-reflect"),
    Tool("sqlite", ["Sql jdbc:sqlite:shop.db"], jars="sqlite-jdbc", driver="Sql.java"),
]
