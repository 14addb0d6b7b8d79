R"(
# What a zygote preloads until it has a profile.
java.lang.Shutdown
java.util.ArrayList
java.util.Formatter
java.util.regex.Pattern
)"
