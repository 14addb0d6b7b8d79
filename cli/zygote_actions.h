// The actions of `morula zygote` that have files of their own.
#pragma once

#include <span>
#include <string>

#include "zygote/control.h"

namespace morula {

// `start` and `serve`; argv[0] says which.
int ServeAction(int argc, char** argv);

// Removes and gives what follows "--".
Words TakeJavaArguments(int& argc, char** argv);
// The command line whose zygote the options name.
Words WithClassPath(const std::string& class_path, Words java_arguments);

void PrintZygote(const FoundZygote& zygote, bool as_json);
void PrintZygotes(std::span<const FoundZygote> zygotes, bool as_json);

}  // namespace morula
