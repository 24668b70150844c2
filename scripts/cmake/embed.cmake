# Run by panelsim_embed.
set(entries "")
foreach(file IN LISTS files)
  file(RELATIVE_PATH path ${folder} ${file})
  file(READ ${file} text)
  string(APPEND entries "        {\"${path}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE ${output} "#include <vector>

#include \"models/core/embedded_file.h\"

namespace panelsim {

const std::vector<EmbeddedFile>& ${name}() {
    static const std::vector<EmbeddedFile> files{
${entries}    };
    return files;
}

}  // namespace panelsim
")
