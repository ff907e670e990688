# cmake -S examples/cpp -B build/example && cmake --build build/example && build/example/solve
cmake_minimum_required(VERSION 3.21)
project(sumfit_example LANGUAGES CXX)

# An installed sumfit if there is one, and else the clone that this example is in.
find_package(sumfit 0.1 QUIET)
if(NOT sumfit_FOUND)
  add_subdirectory(../.. sumfit)
endif()

add_executable(solve solve.cpp)
target_link_libraries(solve PRIVATE sumfit::sumfit)
