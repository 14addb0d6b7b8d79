// Picks the classes out of a jar or an APK, as Java and Android would.
#pragma once

#include <string>
#include <vector>

#include "classlinker/container_image.h"
#include "dexfmt/result.h"
#include "dexfmt/shared_bytes.h"
#include "dexfmt/zip_archive.h"

namespace morula {

// Adds the zip's class files, and then classes.dex, classes2.dex and so on up to the first gap.
Result<> ReadJar(const SharedBytes& bytes, const std::string& location,
                 ContainerImageBuilder& builder);

// The class files that a class loader would read: of a multi-release jar, the newest that suit.
std::vector<const ZipEntry*> ClassEntriesOf(const ZipArchive& zip);

// "a/B" for such an entry.
std::string_view ClassNameOf(const ZipEntry& entry);

// All but the classes. It fails for a jar with DEX, and for one that ReadJar must judge.
Result<> ReadJarOutline(const ZipArchive& zip, ContainerImageBuilder& builder);

}  // namespace morula
