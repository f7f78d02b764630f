#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include "ccs/lts.hpp"
#include "cli/session.hpp"

namespace ccs::cli {

/// Writes the file whole or not at all. If `write` throws or returns false, an old file stays as it was. One
/// of the session's inputs is kept as a backup.
void write_file_if(Session& session, const std::string& path,
                   const std::function<bool(std::ostream&)>& write);
void write_file(Session& session, const std::string& path, const std::function<void(std::ostream&)>& write);

/// From now on no file replaces an old one. Safe in a signal handler.
void abandon_output_files();

enum class Format : std::uint8_t { aut, model, dot, svg };

inline bool is_picture(Format format) { return format == Format::dot || format == Format::svg; }

/// In any letter case.
bool has_extension(const std::string& path, std::string_view extension);
/// `.aut`, `.aut.gz` or `.aut.zst`.
bool is_aut_name(const std::string& path);
/// By the extension. Throws `Error` for any other.
Format format_of(const std::string& path);
/// Throws `Error` unless the path is empty or a picture's.
void require_picture(const std::string& path);
/// The same for `-o`, which must be SVG under `--chart`.
void require_picture_of_run(const Arguments& arguments);

/// It gets the stream and the silent action's label.
using WriteAut = std::function<void(std::ostream&, const std::string&)>;
/// Compressed, if the name says so.
void write_aut_file(Session& session, const std::string& path, const WriteAut& write);
void write_system(Session& session, const std::string& path, const Lts& lts, const Drawing& drawing);

}  // namespace ccs::cli
