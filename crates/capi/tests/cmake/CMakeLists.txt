cmake_minimum_required(VERSION 3.16)
project(lanefill_user C)

find_package(lanefill 0.1 REQUIRED)

add_executable(shared ../interface.c)
target_link_libraries(shared PRIVATE lanefill::lanefill m)

add_executable(static ../interface.c)
target_link_libraries(static PRIVATE lanefill::static m)

find_package(PkgConfig REQUIRED)
pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET lanefill-static)
add_executable(by-pkg-config ../interface.c)
target_link_libraries(by-pkg-config PRIVATE PkgConfig::ARCHIVE m)

add_compile_definitions(EXPECTED_VERSION="${lanefill_VERSION}")
