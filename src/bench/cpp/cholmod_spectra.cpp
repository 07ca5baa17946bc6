// The conventional solver in C++: CHOLMOD's default factorization under Spectra's Lanczos.
// Usage: cholmod_spectra DIM MESH K REPEATS. Prints the least time and the eigenvalues as JSON.
#include <Spectra/SymEigsSolver.h>
#include <cholmod.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <limits>
#include <stdexcept>
#include <string>

namespace {

// The lower triangle of -div(c grad u) + rho u on the unit box, with c = 1 + x/2 and rho = 1 + x.
cholmod_sparse* assemble(int dim, int mesh, cholmod_common* common) {
  const int side = mesh - 1;
  int strides[] = {1, 0, 0, 0};
  for (int axis = 0; axis < dim; axis++) strides[axis + 1] = strides[axis] * side;
  const int n = strides[dim];
  auto* matrix = cholmod_allocate_sparse(n, n, size_t(dim + 1) * n, true, true, -1, CHOLMOD_REAL, common);
  auto* start = static_cast<int*>(matrix->p);
  auto* row = static_cast<int*>(matrix->i);
  auto* value = static_cast<double*>(matrix->x);
  const auto weight = [mesh](double steps) { return (1 + steps / mesh / 2) * mesh * mesh; };
  int used = 0;
  for (int node = 0; node < n; node++) {
    const double steps = node % side + 1;
    start[node] = used;
    row[used] = node;
    value[used++] = 1 + steps / mesh + weight(steps - 0.5) + weight(steps + 0.5) + 2 * (dim - 1) * weight(steps);
    for (int axis = 0; axis < dim; axis++) {
      if (node % strides[axis + 1] + strides[axis] < strides[axis + 1]) {
        row[used] = node + strides[axis];
        value[used++] = -weight(axis == 0 ? steps + 0.5 : steps);
      }
    }
  }
  start[n] = used;
  return matrix;
}

// The operator that Spectra iterates with. It keeps CHOLMOD's workspace from solve to solve.
class Factored {
 public:
  using Scalar = double;

  Factored(int dim, int mesh) {
    cholmod_start(&common_);
    cholmod_sparse* matrix = assemble(dim, mesh, &common_);
    factor_ = cholmod_analyze(matrix, &common_);
    cholmod_factorize(matrix, factor_, &common_);
    if (common_.status != CHOLMOD_OK) throw std::runtime_error("CHOLMOD failed");
    right_ = cholmod_zeros(matrix->nrow, 1, CHOLMOD_REAL, &common_);
    cholmod_free_sparse(&matrix, &common_);
  }

  Factored(const Factored&) = delete;
  Factored& operator=(const Factored&) = delete;

  ~Factored() {
    for (cholmod_dense** dense : {&right_, &solution_, &work_, &more_work_}) cholmod_free_dense(dense, &common_);
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }

  Eigen::Index rows() const { return Eigen::Index(factor_->n); }
  Eigen::Index cols() const { return rows(); }

  void perform_op(const double* in, double* out) const {
    std::copy_n(in, rows(), static_cast<double*>(right_->x));
    cholmod_solve2(CHOLMOD_A, factor_, right_, nullptr, &solution_, nullptr, &work_, &more_work_, &common_);
    std::copy_n(static_cast<const double*>(solution_->x), rows(), out);
  }

 private:
  mutable cholmod_common common_;
  cholmod_factor* factor_;
  cholmod_dense* right_;
  mutable cholmod_dense *solution_ = nullptr, *work_ = nullptr, *more_work_ = nullptr;
};

Eigen::VectorXd lowest(int dim, int mesh, int k) {
  Factored inverse(dim, mesh);
  Spectra::SymEigsSolver<Factored> lanczos(inverse, k, k == 1 ? 10 : std::max(20, 2 * k + 1));
  lanczos.init();
  if (lanczos.compute(Spectra::SortRule::LargestAlge) < k) throw std::runtime_error("no convergence");
  return lanczos.eigenvalues().cwiseInverse();
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) {
    std::fputs("usage: cholmod_spectra DIM MESH K REPEATS\n", stderr);
    return 2;
  }
  using Clock = std::chrono::steady_clock;
  double least = std::numeric_limits<double>::infinity();
  Eigen::VectorXd values;
  for (int left = std::stoi(arguments[4]); left > 0; left--) {
    const auto began = Clock::now();
    values = lowest(std::stoi(arguments[1]), std::stoi(arguments[2]), std::stoi(arguments[3]));
    least = std::min(least, std::chrono::duration<double>(Clock::now() - began).count());
  }
  std::printf("{\"seconds\": %.6f, \"eigenvalues\": [", least);
  for (Eigen::Index i = 0; i < values.size(); i++) std::printf("%s%.17g", i == 0 ? "" : ", ", values[i]);
  std::puts("]}");
}
