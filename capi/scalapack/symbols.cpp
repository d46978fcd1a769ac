#include "symbols.hpp"

#include <dlfcn.h>
#include <link.h>

namespace cosma::scalapack {
namespace {

const void* library_of(const void* address) {
    Dl_info info{};
    return dladdr(address, &info) == 0 ? nullptr : info.dli_fbase;
}

// A static drop-in lies where this code does. A shared one has cosma_pdgemm.
bool is_in_drop_in(const void* symbol) {
    const void* library = library_of(symbol);
    return library == library_of(reinterpret_cast<const void*>(&library_of)) ||
           library == library_of(symbol_in(file_of(symbol), "cosma_pdgemm"));
}

}  // namespace

std::vector<std::string> loaded_libraries() {
    std::vector<std::string> names;
    const auto add = [](dl_phdr_info* library, std::size_t /*size*/, void* list) {
        static_cast<std::vector<std::string>*>(list)->emplace_back(library->dlpi_name);
        return 0;
    };
    dl_iterate_phdr(add, &names);
    return names;
}

std::string file_of(const void* address) {
    Dl_info info{};
    return dladdr(address, &info) == 0 || info.dli_fname == nullptr ? "" : info.dli_fname;
}

void* symbol_in(const std::string& file, const char* name) {
    void* library = dlopen(file.empty() ? nullptr : file.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) return nullptr;
    // A library that has it stays open, since the caller may keep the address.
    void* symbol = dlsym(library, name);
    if (symbol == nullptr) dlclose(library);
    return symbol;
}

cosma_function_t* find_in_scalapack(const char* name) {
    for (const std::string& file : loaded_libraries()) {
        void* symbol = symbol_in(file, name);
        if (symbol != nullptr && !is_in_drop_in(symbol)) return reinterpret_cast<cosma_function_t*>(symbol);
    }
    return nullptr;
}

}  // namespace cosma::scalapack
