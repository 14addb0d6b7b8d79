"""The module system resolves, loads and guards classes as on `java`."""

import shutil
from pathlib import Path

import pytest
from support import compile_java, read_tree, write_jar
from support.differential import same_as_java

LIBRARY = {
    "module-info.java": """module library {
        exports api;
        provides java.lang.Runnable with inside.Secret; }""",
    "api/Api.java": 'package api; public class Api { public static String text = "original"; }',
    "inside/Secret.java": """package inside;
        public class Secret implements Runnable {
          private int hidden;
          public void run() { System.out.println(new Throwable().getStackTrace()[0]); }
        }""",
}
APPLICATION = {
    "module-info.java": "module application { requires library; uses java.lang.Runnable; }",
    "app/Main.java": """package app;
        import java.util.concurrent.Callable;
        public class Main {
          static void show(Callable<?> action) {
            try {
              System.out.println(action.call());
            } catch (Exception | LinkageError e) {
              System.out.println(e);
            }
          }
          public static void main(String[] args) {
            show(() -> Main.class.getModule() + " " + api.Api.class.getModule());
            show(() -> api.Api.text);
            show(() -> new inside.Secret().getClass());
            show(() -> Class.forName("inside.Secret").getDeclaredField("hidden").getInt(null));
            show(() -> Class.forName("inside.Secret").getDeclaredField("hidden").trySetAccessible());
            show(() -> Class.forName("java.sql.Date"));
            show(() -> (String) (Object) new api.Api());
            java.util.ServiceLoader.load(Runnable.class).forEach(Runnable::run);
          }
        }""",
}
LAYER = """import java.lang.module.*;
    public class Layer {
      public static void main(String[] args) throws Exception {
        ModuleLayer boot = ModuleLayer.boot();
        Configuration graph = boot.configuration().resolve(
            ModuleFinder.of(java.nio.file.Path.of("modules")), ModuleFinder.of(),
            java.util.Set.of("application"));
        var controller = ModuleLayer.defineModulesWithManyLoaders(
            graph, java.util.List.of(boot), null);
        Module application = controller.layer().findModule("application").get();
        controller.addExports(application, "app", Layer.class.getModule());
        Class.forName(application, "app.Main").getMethod("main", String[].class)
            .invoke(null, (Object) args);
      }
    }"""


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    library = compile_java(LIBRARY, "-Xlint:none", "--module-version", "1.2")
    application = compile_java(APPLICATION, "-Xlint:none", "-p", library,
                               "--add-exports", "library/inside=application")
    (tmp_path / "modules").mkdir()
    shutil.copytree(application, tmp_path / "modules/application")
    classes = read_tree(library)
    write_jar(tmp_path / "modules/library.jar", classes)
    del classes["module-info.class"]
    write_jar(tmp_path / "library-3.jar", classes)
    patched = {"api/Api.java": LIBRARY["api/Api.java"].replace("original", "patched")}
    write_jar(tmp_path / "patch.jar", read_tree(compile_java(patched)))
    return tmp_path


@pytest.mark.parametrize("options", [
    "-p modules",
    "-p modules --add-exports library/inside=application --add-modules java.sql",
    "-p modules --add-opens library/inside=application --patch-module library=patch.jar",
    "-p modules/application:library-3.jar",
    "-p modules --limit-modules application",
])
def test_main_module(folder: Path, options: str) -> None:
    same_as_java(*options.split(), "-m", "application/app.Main", cwd=folder)


def test_class_path_uses_a_module(folder: Path) -> None:
    same_as_java("-p", "modules/library.jar", "--add-modules", "library",
                 "-cp", "modules/application", "app.Main", cwd=folder)


def test_layer_made_at_run_time(folder: Path) -> None:
    same_as_java("-cp", compile_java({"Layer.java": LAYER}), "Layer", cwd=folder)


@pytest.mark.parametrize("command", [
    "-p modules/application -m application/app.Main", "-p modules -m application",
    "-p modules -m application/app.Missing",
])
def test_failure(folder: Path, command: str) -> None:
    same_as_java(*command.split(), cwd=folder, status=1)
