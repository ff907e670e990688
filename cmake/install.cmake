# Installs the headers and the files that find_package(sumfit) reads.
include(CMakePackageConfigHelpers)

# No release breaks a program that was written for an earlier one.
write_basic_package_version_file(sumfitConfigVersion.cmake COMPATIBILITY AnyNewerVersion
                                 ARCH_INDEPENDENT)
install(DIRECTORY cpp/include/sumfit DESTINATION include)
install(TARGETS sumfit EXPORT sumfitTargets INCLUDES DESTINATION include)
install(EXPORT sumfitTargets NAMESPACE sumfit:: DESTINATION share/cmake/sumfit)
install(FILES cmake/sumfitConfig.cmake ${PROJECT_BINARY_DIR}/sumfitConfigVersion.cmake
        DESTINATION share/cmake/sumfit)
