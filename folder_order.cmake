# Keeps the includes within one folder going one way.
#
#   setjit_order_folders(TARGET PREFIX PART...)
#
# divides the current folder into parts, lowest first. A part is the start of a path, such as `term/`
# or `tuning.`, and a file belongs to the longest that fits it. A file may include the headers of its
# own part and of lower ones. Parts that are joined by `|` are peers, and neither sees the other.
# PREFIX is what an include has before such a path: `jit/`, or nothing.
#
# Any other include fails the build of TARGET, and so does a file that is in no part. The sources are
# read as text, so that a target can stay one translation unit.

if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(setjit_order_folders target prefix)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
    set(stamp ${CMAKE_CURRENT_BINARY_DIR}/${target}.ordered)
    add_custom_command(
      OUTPUT ${stamp}
      COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR} -DPREFIX=${prefix}
              "-DPARTS=${ARGN}" -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
      DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      COMMENT "Checking the order of includes in ${target}"
      VERBATIM)
    add_custom_target(${target}_order DEPENDS ${stamp})
    add_dependencies(${target} ${target}_order)
  endfunction()
  return()
endif()

cmake_minimum_required(VERSION 3.25)

# Sets `part` and `rank` for a path. `part` is empty if there is none.
function(find_part path)
  set(part "")
  set(level 0)
  foreach(peers IN LISTS PARTS)
    string(REPLACE "|" ";" peers "${peers}")
    foreach(candidate IN LISTS peers)
      string(FIND "${path}" "${candidate}" place)
      # Of two starts of one path, the longer sorts later.
      if(place EQUAL 0 AND candidate STRGREATER part)
        set(part ${candidate})
        set(rank ${level})
      endif()
    endforeach()
    math(EXPR level "${level} + 1")
  endforeach()
  return(PROPAGATE part rank)
endfunction()

file(GLOB_RECURSE files RELATIVE ${FOLDER} ${FOLDER}/*.cpp ${FOLDER}/*.hpp)
foreach(file IN LISTS files)
  find_part(${file})
  if(part STREQUAL "")
    message(SEND_ERROR "${FOLDER}/${file} is in none of the parts: ${PARTS}")
    continue()
  endif()
  set(own_part ${part})
  set(own_rank ${rank})
  file(STRINGS ${FOLDER}/${file} includes REGEX "^#include \"${PREFIX}")
  list(TRANSFORM includes REPLACE "^#include \"${PREFIX}([^\"]*)\".*" "\\1")
  foreach(header IN LISTS includes)
    find_part(${header})
    if(EXISTS ${FOLDER}/${header} AND NOT part STREQUAL own_part AND rank GREATER_EQUAL own_rank)
      message(SEND_ERROR
        "${FOLDER}/${file} includes ${PREFIX}${header}, but ${part} is not below ${own_part}")
    endif()
  endforeach()
endforeach()
