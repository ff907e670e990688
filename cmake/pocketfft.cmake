# Finds pocketfft for the Python module and the tests: upstream's header, or the copy in the pythran
# wheel. -DSUMFIT_POCKETFFT_HEADER=FILE names one directly.
include_guard()

if(NOT SUMFIT_POCKETFFT_HEADER)
  find_package(Python QUIET COMPONENTS Interpreter)
  execute_process(
    COMMAND ${Python_EXECUTABLE} -c
            "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
    OUTPUT_VARIABLE pythran OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_file(SUMFIT_POCKETFFT_HEADER NAMES pocketfft.hpp pocketfft_hdronly.h
            HINTS ${pythran}/pythonic/numpy/fft)
endif()
if(NOT SUMFIT_POCKETFFT_HEADER)
  message(FATAL_ERROR "pocketfft was not found: pip install pythran, or set SUMFIT_POCKETFFT_HEADER")
endif()
configure_file(${SUMFIT_POCKETFFT_HEADER} pocketfft/pocketfft_hdronly.h COPYONLY)

# The licence is the comment that opens the header.
file(READ ${SUMFIT_POCKETFFT_HEADER} header)
if(NOT header MATCHES "/\\*\n(This file is part of pocketfft.*SUCH DAMAGE\\.\n)")
  message(FATAL_ERROR "pocketfft's licence was not found in ${SUMFIT_POCKETFFT_HEADER}")
endif()
file(WRITE ${PROJECT_BINARY_DIR}/pocketfft/LICENSE.pocketfft "${CMAKE_MATCH_1}")
if(SKBUILD)
  install(FILES ${PROJECT_BINARY_DIR}/pocketfft/LICENSE.pocketfft
          DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
endif()

# pocketfft is slow to compile, and one source file that sees it serves a whole program.
function(sumfit_compile_with_pocketfft source)
  set_property(SOURCE ${source} PROPERTY COMPILE_OPTIONS -isystem${PROJECT_BINARY_DIR}/pocketfft)
endfunction()
