#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/io/sites/binary_source.hpp>
#include <vorotide/io/solid/binary_number.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// A DCD file is a sequence of Fortran records, each between two marks that give its length.
struct RecordMark {
  std::size_t size;
  std::endian order;

  std::uint64_t value(const char* bytes) const {
    return size == 4 ? binary_number<std::uint32_t>(bytes, order)
                     : binary_number<std::uint64_t>(bytes, order);
  }
};

constexpr std::size_t dcd_header_size = 84;

std::optional<RecordMark> dcd_mark(std::string_view head) {
  for (const std::size_t size : {4, 8}) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      const RecordMark mark = {size, order};
      if (head.size() < size + 4 || mark.value(head.data()) != dcd_header_size) continue;
      if (head.substr(size, 4) == "CORD" || head.substr(size, 4) == "VELD") return mark;
    }
  }
  return std::nullopt;
}

class DcdSource final : public BinarySource {
 public:
  using BinarySource::BinarySource;

  std::optional<FileFrame> next() override {
    if (!start_frame()) return std::nullopt;
    const KeptRows kept = KeptRows::of(atoms_, options());
    FileFrame frame;
    frame.box = read_frame(kept, frame.positions);
    frame.set_share(kept, atoms_);
    frame.time = first_step_ + static_cast<double>(frame_) * steps_apart_;
    const RowOrigin origin{
        [this](std::size_t row) { return fmt::format("{}, atom {}", here(), row); }};
    add_topology(frame, kept);
    take_id_and_radius(frame, options(), origin, bytes().name());
    complete_frame(frame, options(), origin);
    ++frame_;
    return frame;
  }

  bool skip() override {
    if (!start_frame()) return false;
    // The positions of fixed atoms are stored only in the first frame, so it is read even if
    // skipped.
    std::vector<Point> positions;
    read_frame(frame_ == 0 && has_fixed_ ? KeptRows::of(atoms_, options()) : KeptRows{.end = 0},
               positions);
    ++frame_;
    return true;
  }

 private:
  std::string here() const { return fmt::format("{}, frame {}", bytes().name(), frame_); }

  std::string cut() const {
    return is_in_header_ ? "inside its header" : fmt::format("after {} whole frames", frame_);
  }

  std::int32_t integer(const std::string& record, std::size_t index) const {
    return binary_number<std::int32_t>(&record[4 * index], mark_.order);
  }

  std::uint64_t read_mark() { return mark_.value(load(mark_.size, cut()).data()); }

  void expect_mark(std::uint64_t size, std::string_view what) {
    const std::uint64_t found = read_mark();
    if (found == size) return;
    throw InputError(fmt::format("{}: the file is damaged: the record of {} has {} bytes, not {}",
                                 is_in_header_ ? bytes().name() : here(), what, found, size));
  }

  // Reads a record of `count` items of `size` bytes each, and returns those that `kept` selects.
  std::string record(std::size_t count, std::size_t size, std::string_view what,
                     const KeptRows& kept = {}) {
    expect_mark(count * size, what);
    std::string data = load_rows(count, size, kept, cut());
    expect_mark(count * size, what);
    return data;
  }

  void read_header() {
    const std::optional<RecordMark> mark = dcd_mark(input().peek(12));
    if (!mark) fail("this is not a DCD file");
    mark_ = *mark;
    const std::string header = record(1, dcd_header_size, "the header");
    if (header.starts_with("VELD")) fail("this DCD file holds velocities, not positions");
    declared_frames_ = integer(header, 1);
    first_step_ = integer(header, 2);
    steps_apart_ = std::max(integer(header, 3), 1);
    // X-PLOR files have 0 as the version, and other data where CHARMM has its flags.
    version_ = integer(header, 20);
    has_cell_ = version_ != 0 && integer(header, 11) != 0;
    further_records_ = version_ == 0 ? 0 : (integer(header, 12) == 1) + (integer(header, 13) == 1);

    const std::uint64_t title = read_mark();
    pass(title, cut());
    expect_mark(title, "the title");
    const std::int32_t atoms = integer(record(1, 4, "the number of atoms"), 0);
    check_site_count(atoms, bytes().name());
    atoms_ = atoms;
    const std::int32_t fixed = integer(header, 9);
    if (fixed < 0 || fixed > atoms)
      fail(fmt::format("the header fixes {} of {} atoms", fixed, atoms));
    has_fixed_ = fixed > 0;
    if (has_fixed_) {
      const std::string list = record(atoms - fixed, 4, "the free atoms");
      for (std::int32_t k = 0; k < atoms - fixed; ++k) {
        if (integer(list, k) < 1 || integer(list, k) > atoms)
          fail(fmt::format("the header frees atom {} of {}", integer(list, k), atoms));
        free_.push_back(integer(list, k) - 1);
      }
    }
    is_in_header_ = false;
  }

  // Returns whether another frame follows. Some writers never update the number of frames in the
  // header, so it is only a lower bound.
  bool start_frame() {
    if (is_in_header_) read_header();
    if (!is_at_end()) return true;
    if (frame_ < declared_frames_)
      fail_cut_off(bytes().name(), fmt::format("after {} of {} frames", frame_, declared_frames_));
    return false;
  }

  // The six numbers are a, gamma, b, beta, alpha and c, with degrees or cosines for the angles.
  // From version 26 on, CHARMM instead writes the lower triangle of a symmetric matrix of the
  // edges.
  std::optional<FileBox> read_cell() {
    const std::string data = record(6, 8, "the cell");
    std::array<double, 6> cell{};
    for (std::size_t k = 0; k < 6; ++k) cell[k] = binary_number<double>(&data[8 * k], mark_.order);
    const Point lengths(cell[0], cell[2], cell[5]);
    Point angles(cell[4], cell[3], cell[1]);
    const bool are_cosines = angles.cwiseAbs().maxCoeff() <= 1;
    std::optional<FileBox> box;
    if (version_ > 25 && angles != Point::Constant(90)) {
      box = FileBox::cell({Point(cell[0], cell[1], cell[3]), Point(cell[1], cell[2], cell[4]),
                           Point(cell[3], cell[4], cell[5])},
                          here());
    } else {
      // The cosine of a right angle is often stored as 6e-17.
      for (double& angle : angles)
        angle = !are_cosines ? cell_angle_cosine(angle) : std::abs(angle) < 1e-15 ? 0 : angle;
      box = FileBox::cell(lengths, angles, here());
    }
    if (box) box->is_periodic_by_guess = true;
    return box;
  }

  std::optional<FileBox> read_frame(const KeptRows& kept, std::vector<Point>& positions) {
    std::optional<FileBox> box = has_cell_ ? read_cell() : std::nullopt;
    const bool is_partial = has_fixed_ && frame_ > 0;
    const std::size_t count = is_partial ? free_.size() : atoms_;
    if (is_partial) positions = first_positions_;
    for (int axis = 0; axis < 3; ++axis) {
      const std::string data =
          record(count, 4, std::string(1, "xyz"[axis]), is_partial ? KeptRows() : kept);
      if (!is_partial) positions.resize(data.size() / 4);
      for (std::size_t k = 0; 4 * k < data.size(); ++k) {
        if (is_partial && !kept.has(free_[k])) continue;
        positions[is_partial ? kept.count(free_[k]) : k][axis] =
            binary_number<float>(&data[4 * k], mark_.order);
      }
    }
    // Skip the records that hold a fourth coordinate or charges.
    for (int k = 0; k < further_records_; ++k) {
      const std::uint64_t size = read_mark();
      pass(size, cut());
      expect_mark(size, "further values");
    }
    if (has_fixed_ && frame_ == 0) first_positions_ = positions;
    return box;
  }

  // LAMMPS writes the atoms of a DCD file in the order of their ids, and other programs in the
  // order of the topology file. A topology without residue names is taken to come from LAMMPS.
  void read_topology(const KeptRows& kept) {
    const ReadOptions plain = {.radius_column = options().radius_column.empty() ? "" : "none",
                               .encoding = options().encoding};
    topology_.emplace();
    static_cast<SiteFrame&>(*topology_) = read_sites(options().topology, plain);
    if (topology_->ids.size() != atoms_) {
      fail(fmt::format("a frame has {} atoms, but {} has {}", atoms_, options().topology.string(),
                       topology_->ids.size()));
    }
    std::vector<std::int64_t> order(atoms_);
    std::iota(order.begin(), order.end(), 0);
    if (find_array(topology_->arrays, "resname") == nullptr)
      std::ranges::sort(order, {}, [&](std::int64_t row) { return topology_->ids[row]; });
    std::vector<std::int64_t> rows(kept.count(atoms_));
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = order[kept.row(k)];
    topology_->keep(rows);
    // Velocities and image flags hold only for the time of the topology file, not for these frames.
    std::erase_if(topology_->arrays, [](const DataArray& array) {
      return is_one_of(array.name, {"velocity", "vx", "vy", "vz", "image", "ix", "iy", "iz"});
    });
  }

  void add_topology(FileFrame& frame, const KeptRows& kept) {
    if (options().topology.empty()) return;
    if (!topology_) read_topology(kept);
    frame.ids = topology_->ids;
    frame.radii = topology_->radii;
    frame.arrays = topology_->arrays;
  }

  RecordMark mark_ = {4, std::endian::little};
  bool is_in_header_ = true;
  std::int32_t version_ = 0;
  std::int64_t declared_frames_ = 0;
  double first_step_ = 0;
  double steps_apart_ = 1;
  bool has_cell_ = false;
  int further_records_ = 0;
  std::size_t atoms_ = 0;
  bool has_fixed_ = false;
  std::vector<std::size_t> free_;
  std::vector<Point> first_positions_;
  std::optional<FileFrame> topology_;
  std::int64_t frame_ = 0;
};

}  // namespace

bool looks_like_dcd(std::string_view head) { return dcd_mark(head).has_value(); }

std::unique_ptr<FrameSource> open_dcd(ByteSource bytes, const ReadOptions& options) {
  return std::make_unique<DcdSource>(std::move(bytes), options);
}

}  // namespace vorotide::detail
