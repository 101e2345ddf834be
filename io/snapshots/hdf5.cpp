#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vorotide/io/sites/binary_source.hpp>
#include <vorotide/io/sites/columns.hpp>
#include <vorotide/io/snapshots/hdf5_file.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

std::string member_path(const std::string& group, const std::string& name) {
  return (group == "/" ? "" : group) + '/' + name;
}

// Returns N for a group /PartTypeN, which is how Gadget and related codes name a particle type.
std::optional<std::int64_t> part_type(std::string_view group) {
  constexpr std::string_view stem = "/PartType";
  return group.starts_with(stem) ? parse_integer(group.substr(stem.size())) : std::nullopt;
}

bool is_table_of_positions(const std::optional<Hdf5File::Shape>& shape) {
  return shape && (shape->size() == 2 || shape->size() == 3) &&
         (shape->back() == 2 || shape->back() == 3);
}

// The particles of one group in one file.
struct ParticleSet {
  std::string group;
  /// One dataset with all coordinates, or one for each.
  std::vector<std::string> positions;
  /// The number of frames, or nothing if the datasets have no axis for frames.
  std::optional<std::uint64_t> frames;
  std::uint64_t count = 0;
};

std::optional<ParticleSet> particles_at(const Hdf5File& file, const std::string& path) {
  if (const auto shape = file.shape(path); is_table_of_positions(shape)) {
    return ParticleSet{path.substr(0, std::max<std::size_t>(path.rfind('/'), 1)),
                       {path},
                       shape->size() == 3 ? std::optional(shape->front()) : std::nullopt,
                       shape->end()[-2]};
  }
  if (!file.is_group(path)) return std::nullopt;
  std::vector<std::string> axes(3);
  for (const std::string& name : file.members(path)) {
    const std::string member = member_path(path, name);
    const auto shape = file.shape(member);
    if (is_one_of(lower_case(name),
                  {"coordinates", "coords", "position", "positions", "pos", "points", "xyz"})) {
      // In H5MD this is a group, and the positions are in its dataset "value".
      const std::string values = shape ? member : member + "/value";
      if (is_table_of_positions(file.shape(values))) return particles_at(file, values);
    }
    if (shape && shape->size() == 1 && axis_named(name) >= 0 && axes[axis_named(name)].empty())
      axes[axis_named(name)] = member;
  }
  if (axes[2].empty()) axes.pop_back();
  const auto is_like_first = [&](const std::string& axis) {
    return !axis.empty() && file.shape(axis) == file.shape(axes[0]);
  };
  if (!std::ranges::all_of(axes, is_like_first)) return std::nullopt;
  return ParticleSet{path, axes, std::nullopt, file.shape(axes[0])->front()};
}

// Collects the paths that --dataset could name. It goes at most `depth` groups deep, and looks at
// no more than `visits` paths.
void list_particles(const Hdf5File& file, const std::string& path, int depth, int& visits,
                    std::vector<std::string>& found) {
  if (--visits < 0) return;
  if (particles_at(file, path)) return found.push_back(path);
  if (depth == 0 || !file.is_group(path)) return;
  for (const std::string& name : file.members(path))
    list_particles(file, member_path(path, name), depth - 1, visits, found);
}

class Hdf5Source final : public BinarySource {
 public:
  using BinarySource::BinarySource;

  std::optional<double> progress() const override {
    return static_cast<double>(frame_) / static_cast<double>(frames_);
  }
  std::vector<std::filesystem::path> companions() const override {
    return {names_.begin(), names_.end()};
  }

  bool skip() override {
    if (!first_) start();
    if (frame_ == frames_) return false;
    ++frame_;
    return true;
  }

  std::optional<FileFrame> next() override {
    if (!skip()) return std::nullopt;
    FileFrame frame = no_sites(options());
    // Maps the first row of each ParticleSet to its file and path, for error messages.
    std::map<std::size_t, std::string> starts;
    for (const std::string& name : names_) {
      const std::unique_ptr<Hdf5File> other = name == bytes().name() ? nullptr : open(name);
      const Hdf5File& file = other ? *other : *first_;
      for (const std::string& path : paths_) {
        const std::optional<ParticleSet> set = particles_at(file, path);
        if (!set || set->count == 0) continue;
        check_site_count(
            static_cast<std::int64_t>(std::min<std::uint64_t>(set->count, most_sites * 1024) +
                                      *frame.row_count),
            name);
        FileFrame part = read_set(file, *set, name);
        if (!starts.empty() && part.dimension != frame.dimension)
          fail("some datasets have two coordinates and some three");
        frame.dimension = part.dimension;
        starts[*frame.row_count] = fmt::format("{}, {}", name, in_quotes(path));
        frame.append(std::move(part));
      }
    }
    const RowOrigin origin{[&](std::size_t row) {
                             const auto& [start, place] = *std::prev(starts.upper_bound(row));
                             return fmt::format("{}, row {}", place, row - start);
                           },
                           "; --columns names the datasets to read"};
    read_header(frame);
    if (!starts.empty()) take_id_and_radius(frame, options(), origin, bytes().name());
    complete_frame(frame, options(), origin);
    frame.needs_rows = frames_ == 1;
    frame.notes = notes_;
    return frame;
  }

 private:
  std::unique_ptr<Hdf5File> open(const std::string& name) {
    try {
      return Hdf5File::open(name);
    } catch (const Hdf5File::CutOff&) {
      fail_cut_off(name,
                   "short of the size that it records, and HDF5 reads no part of such a file");
    }
  }

  void start() {
    if (!bytes().is_seekable()) fail("an HDF5 file cannot be gzipped or come through a pipe");
    first_ = open(bytes().name());
    find_files();
    for (const std::string& name : options().datasets) {
      std::string path = (std::filesystem::path("/") / name).lexically_normal().string();
      if (path.size() > 1 && path.back() == '/') path.pop_back();
      paths_.push_back(path);
    }
    if (paths_.empty()) choose_path();
    for (const std::string& path : paths_) {
      const std::optional<ParticleSet> set = particles_at(*first_, path);
      if (!set && !is_in_other_file(path)) fail_without(path);
      const std::uint64_t frames = set ? set->frames.value_or(1) : 1;
      if (frames == 0 || (&path != paths_.data() && frames != frames_))
        fail(fmt::format("{} has {} frames", in_quotes(path), frames));
      frames_ = set && set->count == 0 ? 1 : frames;
    }
  }

  // A snapshot may be spread over snap_010.0.hdf5, snap_010.1.hdf5 and so on.
  void find_files() {
    const std::string& name = bytes().name();
    const std::vector<double> files = first_->attribute("/Header", "NumFilesPerSnapshot");
    names_ = {name};
    if (files.empty() || !(files[0] > 1) ||
        first_->attribute("/Header", "Virtual") == std::vector{1.0})
      return;
    const std::filesystem::path stem = std::filesystem::path(name).replace_extension();
    if (!stem.has_extension() || !parse_integer(stem.extension().string().substr(1))) {
      fail(
          fmt::format("this is one of the {} files of a snapshot, whose names have to end in "
                      ".0.hdf5, .1.hdf5 and so on",
                      files[0]));
    }
    names_.clear();
    for (int k = 0; k < files[0]; ++k) {
      names_.push_back(std::filesystem::path(stem).replace_extension(std::to_string(k)).string() +
                       std::filesystem::path(name).extension().string());
      std::error_code error;
      if (!std::filesystem::exists(names_.back(), error))
        fail(fmt::format("this is one of the {} files of a snapshot, and {} is missing", files[0],
                         names_.back()));
    }
    notes_.push_back({fmt::format("reading all {} files of a snapshot", files[0])});
  }

  // The particle types that the whole snapshot has. One of its files may lack a type, but the
  // header of each has the totals.
  std::vector<std::string> counted_types() const {
    std::vector<std::string> paths;
    const std::vector<double> totals = first_->attribute("/Header", "NumPart_Total");
    for (std::size_t type = 0; type < totals.size(); ++type) {
      if (totals[type] > 0) paths.push_back(fmt::format("/PartType{}", type));
    }
    return paths;
  }

  bool is_in_other_file(const std::string& path) const {
    const auto holds = [&](const std::string& group) {
      return path == group || path == group + "/Coordinates";
    };
    return names_.size() > 1 && std::ranges::any_of(counted_types(), holds);
  }

  std::vector<std::string> choices() const {
    std::vector<std::string> found;
    int visits = 1000;
    list_particles(*first_, "/", 4, visits, found);
    return found;
  }

  static std::string listed(std::vector<std::string> paths) {
    if (paths.size() > 12) {
      paths.resize(12);
      paths.emplace_back("...");
    }
    for (std::string& path : paths) path = is_utf8(path) ? path : in_quotes(path);
    return joined(paths, ", ");
  }

  [[noreturn]] void fail_without(const std::string& path) const {
    const std::optional<Hdf5File::Shape> shape = first_->shape(path);
    const bool is_turned = shape && shape->size() == 2 && shape->front() <= 3;
    const std::vector<std::string> found = choices();
    fail(fmt::format("{} is no dataset of N by 3 positions, nor a group with one{}",
                     in_quotes(path),
                     is_turned       ? "; transpose it"
                     : found.empty() ? ""
                                     : "; --dataset may be " + listed(found)));
  }

  void choose_path() {
    std::vector<std::string> found = names_.size() > 1 ? counted_types() : choices();
    // If there are /PartTypeN groups, ignore all else. SWIFT also stores an alias for each type,
    // and the centres of its cells, which look like positions.
    if (std::ranges::any_of(found, [](const auto& path) { return part_type(path).has_value(); })) {
      std::erase_if(found, [&](const std::string& path) {
        return !part_type(path) || (names_.size() == 1 && particles_at(*first_, path)->count == 0);
      });
      if (found.size() > 1) {
        notes_.push_back(
            {fmt::format("using --dataset {}, of {}; repeat that option to join several", found[0],
                         listed(found)),
             "--dataset"});
      }
      found.resize(std::min<std::size_t>(found.size(), 1));
    } else if (found.empty() && first_->attribute("/Header", "NumPart_ThisFile").empty()) {
      fail("there is no dataset of N by 3 positions, and no group with datasets x and y");
    }
    if (found.size() > 1)
      fail("several datasets could hold the positions; give --dataset with one of " +
           listed(found));
    paths_ = found;
  }

  FileFrame read_set(const Hdf5File& file, const ParticleSet& set, const std::string& name) const {
    const KeptRows kept = KeptRows::of(set.count, options());
    const auto frame = set.frames ? std::optional(frame_ - 1) : std::nullopt;
    FileFrame part;
    const std::size_t width = set.positions.size() > 1 ? 1 : file.shape(set.positions[0])->back();
    part.dimension = static_cast<int>(width * set.positions.size());
    for (std::size_t axis = 0; axis < set.positions.size(); ++axis) {
      const std::vector<double> values = as_reals(file.read(set.positions[axis], frame, kept));
      part.positions.resize(values.size() / width, Point::Zero());
      for (std::size_t k = 0; k < values.size(); ++k)
        part.positions[k / width][axis + k % width] = values[k];
    }
    part.set_share(kept, set.count);
    if (const auto type = part_type(set.group); type && paths_.size() > 1)
      part.arrays.push_back({"type", std::vector<std::int64_t>(part.positions.size(), *type)});

    const std::vector<std::string>& wanted = options().columns;
    for (const std::string& member : wanted.empty() ? file.members(set.group) : wanted) {
      const std::string path = member_path(set.group, member);
      if (std::ranges::contains(set.positions, path) || is_skipped(member)) continue;
      if (std::optional<DataArray> column =
              is_utf8(member) ? read_column(file, set, path, kept) : std::nullopt) {
        column->name = member == "ParticleIDs" ? "id" : member;
        part.arrays.push_back(std::move(*column));
      } else if (!wanted.empty()) {
        throw InputError(
            fmt::format("{}: --columns names {}, which is no dataset with a row for each particle",
                        name, in_quotes(path)));
      }
    }
    return part;
  }

  // If the positions have an axis for frames, another dataset may have that axis too, or else apply
  // to all frames.
  std::optional<DataArray> read_column(const Hdf5File& file, const ParticleSet& set,
                                       const std::string& path, const KeptRows& kept) const {
    Hdf5File::Shape shape = file.shape(path).value_or(Hdf5File::Shape());
    const bool has_frames =
        set.frames && shape.size() > 1 && shape[0] == *set.frames && shape[1] == set.count;
    if (has_frames) shape.erase(shape.begin());
    if (shape.empty() || shape.size() > 2 || shape[0] != set.count) return std::nullopt;
    const std::uint64_t width = shape.size() == 2 ? shape[1] : 1;
    if (width < 1 || width > most_columns) return std::nullopt;
    return DataArray{"",
                     file.read(path, has_frames ? std::optional(frame_ - 1) : std::nullopt, kept),
                     static_cast<int>(width)};
  }

  // Reads the time, the dimension and the box. As BoxSize, Gadget and AREPO give one length, which
  // AREPO may scale along each axis, and SWIFT gives three.
  void read_header(FileFrame& frame) const {
    const std::vector<double> time = first_->attribute("/Header", "Time");
    if (time.size() == 1 && frames_ == 1 && std::isfinite(time[0])) frame.time = time[0];
    if (first_->attribute("/Header", "Dimension") == std::vector{2.0}) {
      frame.dimension = 2;
      for (Point& position : frame.positions) position.z() = 0;
    }
    const std::vector<double> size = first_->attribute("/Header", "BoxSize");
    if (size.size() != 1 && size.size() != 3) return;
    std::array<Point, 3> edges;
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<double> stretch =
          first_->attribute("/Config", fmt::format("LONG_{}", "XYZ"[axis]));
      edges[axis] =
          size[axis % size.size()] * (stretch.empty() ? 1 : stretch[0]) * Point::Unit(axis);
    }
    frame.box = FileBox::cell(edges, bytes().name());
    if (!frame.box) return;
    frame.box->is_periodic_by_guess = true;
    frame.box->is_guess.fill(true);
    frame.box->guess = "the box from 0 to the header's BoxSize";
  }

  std::unique_ptr<Hdf5File> first_;
  /// The files and the paths in each that make up a frame.
  std::vector<std::string> names_, paths_;
  std::vector<ReadNote> notes_;
  std::uint64_t frames_ = 1;
  /// The number of frames that have been started.
  std::uint64_t frame_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> open_hdf5(ByteSource bytes, const ReadOptions& options) {
  return std::make_unique<Hdf5Source>(std::move(bytes), options);
}

}  // namespace vorotide::detail
