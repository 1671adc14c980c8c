#pragma once

#include "formats/image/jpeg_blocks.h"

// Quantiser tables, chosen from the statistics of a picture's coefficients. A `price` is the squared error, over red,
// green and blue, that one more bit must remove to be worth having.

namespace panelc::image {

struct JpegSteps {
  std::array<std::array<std::uint8_t, kBlockSamples>, kJpegTables> tables{};  ///< In zigzag order.
  int quality = 0;                                                            ///< libjpeg's, if they are its tables.
};

/// For a quality of 1 to 100.
JpegSteps libjpeg_steps(int quality);

/// The whole number of steps for a block's mean. Black and white round outward, since a decoder clips them.
int mean_level(int mean, int step);

struct JpegForecast {
  double error = 0;  ///< Without what a decoder's rounding and clipping change, or what halving the chroma loses.
  double bits = 0;
};

/// Foresees an encoding in microseconds, from a histogram of each coefficient. It is good to some tens of percent, and
/// to a few once it is scaled by a real encoding nearby.
class JpegModel {
 public:
  explicit JpegModel(const JpegBlocks& blocks);

  JpegForecast forecast(const JpegSteps& steps, float price) const;
  /// With the one step for all coefficients that suits the price.
  JpegForecast forecast(float price) const;

  /// For each coefficient, the step with the least error plus priced bits, up to `reach` times the usual one.
  JpegSteps fitted_steps(float price, float reach) const;
  /// The same choice among libjpeg's qualities.
  JpegSteps best_libjpeg_steps(float price) const;

 private:
  /// How many magnitudes lie below each half, and their sum.
  struct Histogram {
    std::size_t first = 0;  ///< In `bins_`.
    std::size_t size = 0;
    double energy = 0;
  };
  struct FlatBlocks {
    int mean = 0;
    double count = 0;
  };
  struct Table {
    float weight = 0;
    double blocks = 0;
    std::array<Histogram, kBlockSamples> coefficients;  ///< The first leaves out flat blocks.
    Histogram mean_changes;                             ///< From each block to the next.
    std::vector<FlatBlocks> flats;
  };

  void lay_out_bins(const JpegBlocks& blocks);
  void count_blocks(const JpegBlocks& blocks);
  void count_mean_changes(const JpegBlocks& blocks);
  std::uint64_t below(const Histogram& histogram, float magnitude) const;
  JpegForecast quantised(const Histogram& histogram, float step, float price) const;
  double mean_bits(const Table& table, float step) const;
  static double flat_error(const Table& table, int step);
  JpegForecast of_coefficient(const Table& table, int k, float step, float price) const;
  double cost(const Table& table, int k, int step, float price) const;

  std::array<Table, kJpegTables> tables_;
  std::vector<std::uint64_t> bins_;
};

}  // namespace panelc::image
