// The lowest eigenvalue of a symmetric Matrix Market file that stores its lower triangle, by CHOLMOD
// with its default ordering under Spectra's Lanczos. Best of three, reading aside.
#include <Spectra/SymEigsShiftSolver.h>

#include <Eigen/CholmodSupport>
#include <chrono>
#include <iostream>
#include <unsupported/Eigen/SparseExtra>

class Cholesky {
 public:
  using Scalar = double;

  explicit Cholesky(const Eigen::SparseMatrix<double>& lower) : factors_(lower) {}
  Eigen::Index rows() const { return factors_.rows(); }
  Eigen::Index cols() const { return rows(); }
  double fill() { return factors_.cholmod().lnz; }
  void set_shift(double) {}  // Always zero.

  void perform_op(const double* in, double* out) const {
    Eigen::VectorXd::Map(out, rows()) = factors_.solve(Eigen::VectorXd::Map(in, rows()));
  }

 private:
  Eigen::CholmodDecomposition<Eigen::SparseMatrix<double>, Eigen::Lower> factors_;
};

int main(int count, char** arguments) {
  Eigen::SparseMatrix<double> lower;
  if (count != 2 || !Eigen::loadMarket(lower, arguments[1])) {
    std::cerr << "usage: file_peer FILE.mtx\n";
    return 2;
  }
  auto best = std::chrono::duration<double>::max();
  for (int run = 1; run <= 3; run++) {
    const auto start = std::chrono::steady_clock::now();
    Cholesky inverse(lower);
    Spectra::SymEigsShiftSolver<Cholesky> lanczos(inverse, 1, 10, 0.0);
    lanczos.init();
    lanczos.compute();
    best = std::min<std::chrono::duration<double>>(best, std::chrono::steady_clock::now() - start);
    if (run == 3) {
      std::cout << "solving took " << best.count() << " s\n";
      std::cout.precision(17);
      std::cout << "fill " << inverse.fill() << ", eigenvalue " << lanczos.eigenvalues()[0] << "\n";
    }
  }
}
