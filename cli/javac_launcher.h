// What `morula` does when it is called as `javac`, through a link that `morula java-home` made.
#pragma once

namespace morula {

// Launches the JDK's compiler through a zygote. It returns an exit status only if it cannot.
int LaunchJavac(int argc, char** argv);

}  // namespace morula
