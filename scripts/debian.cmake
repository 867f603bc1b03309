# CPack runs this on the staged installation, to give it the form that Debian's policy asks for.
set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")
set(doc "${share}/doc/gltape")

execute_process(COMMAND gzip --best --no-name "${share}/man/man1/gltape.1"
                COMMAND_ERROR_IS_FATAL ANY)
# Debian's zsh looks in site-functions only under /usr/local.
file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")

file(RENAME "${doc}/LICENSE" "${doc}/copyright")
file(APPEND "${doc}/copyright" "
Libraries that are linked into gltape have their own terms, which are in the
folder `linked` beside this file.
")
file(MAKE_DIRECTORY "${doc}/linked")
foreach(package libabsl-dev libbrotli-dev libcli11-dev libhwy-dev libpng-dev libprotobuf-dev
        libsnappy-dev libtomlplusplus-dev libxxhash-dev libzstd-dev zlib1g-dev)
  file(COPY_FILE "/usr/share/doc/${package}/copyright" "${doc}/linked/${package}")
endforeach()
