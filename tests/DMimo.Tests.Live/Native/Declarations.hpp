// Prints what the compiler makes of a header's declarations. DeclarationTests.cs writes the program that asks.
#include <cstddef>
#include <iostream>
#include <string>
#include <type_traits>

template <class T> std::string nameOf();

template <class T, class = void> constexpr bool isComplete = false;
template <class T> constexpr bool isComplete<T, std::void_t<decltype(sizeof(T))>> = true;

template <class Result, class... Parameters> std::string signatureOf(Result (*)(Parameters...)) {
    std::string list;
    ((list += (list.empty() ? "" : ",") + nameOf<Parameters>()), ...);
    return nameOf<Result>() + "(" + list + ")";
}

// long keeps its name, because its size differs between systems.
template <class Qualified> std::string nameOf() {
    using T = std::remove_cv_t<Qualified>;
    if constexpr (std::is_void_v<T>) return "void";
    else if constexpr (std::is_pointer_v<T>) return nameOf<std::remove_pointer_t<T>>() + "*";
    else if constexpr (std::is_function_v<T>) return signatureOf(static_cast<T *>(nullptr));
    else if constexpr (!isComplete<T>) return "opaque";
    else if constexpr (std::is_same_v<T, bool>) return "bool";
    else if constexpr (std::is_same_v<T, char>) return "char";
    else if constexpr (std::is_same_v<T, long>) return "long";
    else if constexpr (std::is_same_v<T, unsigned long>) return "ulong";
    else {
        const char *kind = std::is_class_v<T> ? "struct" : std::is_enum_v<T> ? "enum"
            : std::is_floating_point_v<T> ? "float" : std::is_signed_v<T> ? "int" : "uint";
        return kind + std::to_string(8 * sizeof(T));
    }
}

// Without optimisation the function's address is really taken, so the library must export it.
#define FUNCTION(name) std::cout << signatureOf(&name) << '\n';
#define FIELD(type, name) std::cout << nameOf<decltype(type::name)>() << " at " << offsetof(type, name) << '\n';
#define CONSTANT(value) std::cout << static_cast<long long>(value) << '\n';
