#include <fmt/format.h>

#include <array>
#include <vorotide/io/sites/other_formats.hpp>

namespace vorotide::detail {
namespace {

using namespace std::string_view_literals;

struct OtherFormat {
  enum class Mark : std::uint8_t { none, first_bytes, early_bytes, line_start };

  std::string_view what;
  std::string_view advice;
  /// The endings of file names in this format, each followed by a blank.
  std::string_view endings;
  Mark kind = Mark::none;
  std::string_view mark;
};

constexpr std::string_view by_ase = "convert it with `ase convert FILE out.extxyz`";
constexpr std::string_view by_trjconv =
    "convert it with `gmx trjconv -f FILE -s topol.tpr -o out.gro`";
constexpr std::string_view by_editconf = "convert it with `gmx editconf -f FILE -o out.gro`";
constexpr std::string_view by_mdtraj = "convert it with MDTraj, as in `mdconvert FILE -o out.dcd`";
constexpr std::string_view by_babel = "convert it with `obabel FILE -O out.pdb`";
constexpr std::string_view by_cpptraj = "convert it with `cpptraj -p TOPOLOGY -y FILE -x out.pdb`";
constexpr std::string_view by_mdanalysis = "write it as .pdb with MDAnalysis or VMD";
constexpr std::string_view by_ovito = "export it from OVITO as a LAMMPS dump or as XYZ";
constexpr std::string_view by_binary2txt = "convert it with binary2txt from the tools of LAMMPS";
constexpr std::string_view no_positions =
    "it has no positions, so give the file of coordinates that goes with it";
constexpr std::string_view as_array = "save the sites as .csv or .npy";
constexpr std::string_view unpack = "unpack it, or use gzip";
constexpr std::string_view as_hdf5 =
    "write it as HDF5 (SnapFormat 3), or save the positions as .npy with pynbody or yt";

using enum OtherFormat::Mark;
constexpr auto other_formats = std::to_array<OtherFormat>({
    {"a zip archive, such as .xlsx or .npz", as_array, "", first_bytes, "PK\x03\x04"},
    {"an Excel workbook", "save the sites as .csv", "", first_bytes, "\xD0\xCF\x11\xE0"},
    {"packed with bzip2", unpack, ".bz2 ", first_bytes, "BZh9"},
    {"packed with xz", unpack, "", first_bytes, "\xFD\x37zXZ"},
    {"packed with zstd", unpack, "", first_bytes, "\x28\xB5\x2F\xFD"},
    {"a Parquet table", as_array, "", first_bytes, "PAR1\x15"},
    {"a MATLAB file", as_array, ".mat ", first_bytes, "MATLAB 5"},
    {"a FITS file", as_array, ".fits ", first_bytes, "SIMPLE  ="},
    {"a LAS point cloud", "convert it with `pdal translate FILE out.csv`", ".las .laz ",
     first_bytes, "LASF\0"sv},
    {"a Python pickle", as_array, ".pkl .pickle "},
    {"a GROMACS XTC trajectory", by_trjconv, ".xtc ", first_bytes, "\0\0\x07\xCB"sv},
    {"a GROMACS TRR trajectory", by_trjconv, ".trr ", first_bytes, "\0\0\x07\xC9"sv},
    {"a GROMACS TNG trajectory", by_trjconv, ".tng "},
    {"a GROMACS run input", by_editconf, ".tpr "},
    {"a GROMOS-96 file", by_editconf, ".g96 ", line_start, "POSITIONRED\n"},
    {"a NetCDF file, as of AMBER", by_mdtraj, ".nc .ncdf .ncrst ", first_bytes, "CDF\x01"},
    {"a NetCDF file, as of AMBER", by_mdtraj, "", first_bytes, "CDF\x02"},
    {"an AMBER file of coordinates", by_cpptraj, ".inpcrd .rst7 .restrt .mdcrd "},
    {"an AMBER topology", no_positions, ".prmtop .parm7 ", line_start, "%FLAG POINTERS"},
    {"a PSF topology", no_positions, ".psf "},
    {"a CHARMM or AMBER file of coordinates", by_mdanalysis, ".crd .cor .coor "},
    {"a PQR or PDBQT file", by_babel, ".pqr .pdbqt "},
    {"an ASE trajectory", by_ase, ".traj ", first_bytes, "- of Ulm"},
    {"an ASE database", by_ase, "", first_bytes, "SQLite format 3"},
    {"an mmCIF file", "convert it with `gemmi convert FILE out.pdb`", ".mmcif ", line_start,
     "_entry.id"},
    {"a CIF file", by_ase, ".cif ", line_start, "_cell_length_a"},
    {"a MOL2 file", by_babel, ".mol2 ", line_start, "@<TRIPOS>"},
    {"an SDF or MOL file", by_babel, ".sdf .mol ", line_start, "M  END"},
    {"an AtomEye CFG file", by_ase, ".cfg ", line_start, "H0(1,1) ="},
    {"an XCrySDen file", by_ase, ".xsf .axsf ", line_start, "PRIMCOORD"},
    {"a Gaussian cube file", by_ase, ".cube .cub ", line_start, "OUTER LOOP: X"},
    {"VASP's OUTCAR", by_ase, "outcar ", line_start, "vasp.5."},
    {"VASP's OUTCAR", by_ase, "", line_start, "vasp.6."},
    {"VASP's vasprun.xml", by_ase, "vasprun.xml ", line_start, "<modeling>"},
    {"a Quantum ESPRESSO file", by_ase, ".pwi .pwo ", line_start, "ATOMIC_POSITIONS"},
    {"an FHI-aims geometry", by_ase, "geometry.in ", line_start, "lattice_vector "},
    {"a CASTEP file", by_ase, ".cell .castep ", line_start, "%BLOCK "},
    {"a Gaussian input", by_ase, ".gjf .com "},
    {"a DFTB+ geometry", by_ase, ".gen "},
    {"a DL_POLY file", by_ovito, "config revcon history "},
    {"a HOOMD XML file", by_mdanalysis, "", line_start, "<hoomd_xml"},
    {"a LAMMPS restart file", "convert it with `lmp -restart2data FILE out.data`", "", first_bytes,
     "LammpS RestartT"},
    {"a binary LAMMPS dump", by_binary2txt, ".bin .lammpsbin ", early_bytes, "DUMPCUSTOM"},
    {"a binary LAMMPS dump", by_binary2txt, "", early_bytes, "DUMPATOM"},
    {"a LAMMPS dump in YAML", by_ovito, "", line_start, "creator: LAMMPS"},
    {"a LAMMPS molecule template",
     "make atoms of it with create_atoms, and give what write_data writes", "", line_start,
     "Coords\n"},
    {"a binary Gadget snapshot", as_hdf5, "", first_bytes, "\0\x01\0\0"sv},
    {"a binary Gadget snapshot", as_hdf5, "", first_bytes, "\x08\0\0\0HEAD"sv},
});

template <class Matches>
std::string first_other_format(Matches matches) {
  for (const OtherFormat& format : other_formats) {
    if (matches(format))
      return fmt::format("{}, which is not read; {}", format.what, format.advice);
  }
  return {};
}

}  // namespace

std::string other_binary_format(std::string_view head) {
  return first_other_format([&](const OtherFormat& format) {
    return (format.kind == first_bytes && head.starts_with(format.mark)) ||
           (format.kind == early_bytes && head.find(format.mark) == 8);
  });
}

std::string other_text_format(std::string_view head) {
  return first_other_format([&](const OtherFormat& format) {
    if (format.kind != line_start) return false;
    for (std::size_t at = head.find(format.mark); at != head.npos;
         at = head.find(format.mark, at + 1)) {
      const std::size_t before = head.substr(0, at).find_last_not_of(" \t");
      if (before == head.npos || head[before] == '\n') return true;
    }
    return false;
  });
}

std::string other_format_named(std::string_view name) {
  return first_other_format([&](const OtherFormat& format) {
    for (std::string_view rest = format.endings; !rest.empty();
         rest.remove_prefix(rest.find(' ') + 1)) {
      if (name.ends_with(rest.substr(0, rest.find(' ')))) return true;
    }
    return false;
  });
}

}  // namespace vorotide::detail
