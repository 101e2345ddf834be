#include <vorotide/apps/commands/mesh_command.hpp>
#include <vorotide/lib/cutting/cut.hpp>

namespace vorotide::cli {
namespace {

class SliceCommand final : public MeshCommand {
 public:
  void declare(Parser& parser) override {
    declare_files(parser, {".vtu", ".vtp"});
    const Option plane =
        parser.numbers("--plane", "A B C D", plane_, {4}, "The section at A x + B y + C z = D");
    parser
        .words("--isovalue", "ARRAY VALUE", isovalue_, 2,
               "The surface on which a point array, or a cell array averaged at the points, has "
               "the value")
        .excludes(plane);
    parser.tolerance(tolerance_, "a typical cell's radius, or the array's spread");
  }

  Report run() override {
    const Mesh section = make_section();
    if (section.cell_count() == 0) warn("the section is empty");
    Report report;
    const double area = total_volume(section);
    report.say(fmt::format("{}, area {:.12g}", counted(section.cell_count(), "polygon"), area));
    report.set("cells", section.cell_count());
    report.set("area", area);
    write_outputs(section, report);
    return report;
  }

 private:
  Mesh make_section() const {
    if (!plane_.empty()) {
      const Halfspace halfspace = halfspace_of(plane_);
      return slice(read_input(), halfspace, tolerance_);
    }
    if (isovalue_.empty()) throw UsageError("slice needs --plane or --isovalue");
    const std::optional<double> value = to_number(isovalue_[1]);
    if (!value) throw UsageError("--isovalue: '" + isovalue_[1] + "' is not a finite number");
    return isosurface(read_input(), isovalue_[0], *value, tolerance_);
  }

  Parser::Numbers plane_;
  std::vector<std::string> isovalue_;
  double tolerance_ = CutOptions().tolerance;
};

}  // namespace

std::unique_ptr<Command> make_slice_command() { return std::make_unique<SliceCommand>(); }

}  // namespace vorotide::cli
