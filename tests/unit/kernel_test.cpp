// Whatever the habits of a kernel, its calls give what one call of BLAS does. Small integers make that exact.
#include <gtest/gtest.h>

#include "execute/local_product.hpp"
#include "execute/local_triangle.hpp"
#include "support/random.hpp"

namespace cosma::test {
namespace {

// A padded matrix that has this size after its op.
class Local {
public:
    Local(Random& random, Datatype type, Extent size, char op = 'N', int nonzero_one_in = 1)
        : type_(type),
          op_(op),
          ld_((op == 'N' ? size.rows : size.cols) + random.below(3)),
          values_(ld_ * (op == 'N' ? size.cols : size.rows)) {
        with_type(type, [&](auto zero) {
            auto* values = reinterpret_cast<decltype(zero)*>(values_.data());
            for (std::size_t i = 0; i < values_.size(); ++i) {
                const int digits = random.below(9 * nonzero_one_in);
                const Scalar value(digits % 3 - 1, digits / 3 % 3 - 1);  // NOLINT(bugprone-integer-division)
                values[i] = digits < 9 ? narrow<decltype(zero)>(value) : zero;
            }
        });
    }

    Factor factor() { return {reinterpret_cast<std::byte*>(values_.data()), ld_, op_}; }

    bool equals(const Local& other) const {
        return with_type(type_, [&](auto zero) {
            const auto* values = reinterpret_cast<const decltype(zero)*>(values_.data());
            return std::equal(values, values + values_.size(),
                              reinterpret_cast<decltype(values)>(other.values_.data()));
        });
    }

private:
    Datatype type_;
    char op_;
    Index ld_;
    std::vector<Scalar> values_;  // room for as many of any type
};

class Habits : public testing::Test {
protected:
    char op() { return element_of(type).complex ? random.among({'N', 'T', 'C'}) : random.among({'N', 'T'}); }

    template <class Check>
    void for_each_case(int count, const Check& check) {
        for (int seed = 0; seed < count; ++seed) {
            SCOPED_TRACE(seed);
            random = Random(seed);
            type = static_cast<Datatype>(random.between(1, 4));
            check();
        }
    }

    Random random{0};
    Datatype type = Datatype::float64;
};

TEST_F(Habits, ThinProductsAreExact) {
    for_each_case(600, [&] {
        const bool beyond_cache = random.one_in(16);
        const bool deep = beyond_cache || random.one_in(4);
        Sizes sizes{random.among<Index>({1, 2, 3, 5, 6, 8, 20}), beyond_cache ? 500 : random.size(100),
                    deep ? 700 : random.size(100)};
        if (random.one_in(2)) std::swap(sizes[dim_m], sizes[dim_n]);
        Local a(random, type, {sizes[dim_m], sizes[dim_k]}, op());
        Local b(random, type, {sizes[dim_k], sizes[dim_n]}, op());
        Local c(random, type, {sizes[dim_m], sizes[dim_n]});
        Local expected = c;
        Product product{
            type, sizes, {2, 1}, a.factor(), b.factor(), random.among<Scalar>({0, 1, -2}), c.factor().view()};
        multiply_locally(Kernel::of(random.one_in(4) ? Blas::mkl_on_amd : Blas::openblas), product);
        product.c = expected.factor().view();
        call_gemm(product);
        EXPECT_TRUE(c.equals(expected));
    });
}

TEST_F(Habits, AThinProductFromMemoryIsExact) {
    constexpr Index thin = 5;
    constexpr Index side = 1500;
    static_assert(side * side * Index{sizeof(Scalar)} > Kernel::last_cache_bytes);
    type = Datatype::complex128;
    Local a(random, type, {thin, side});
    Local b(random, type, {side, side}, 'T');
    Local c(random, type, {thin, side});
    Local expected = c;
    Product product{type, {thin, side, side}, {2, 1}, a.factor(), b.factor(), -2, c.factor().view()};
    multiply_locally(Kernel::of(Blas::openblas), product);
    product.c = expected.factor().view();
    call_gemm(product);
    EXPECT_TRUE(c.equals(expected));
}

TEST_F(Habits, HalvedUpdatesAreExact) {
    for_each_case(24, [&] {
        const Index order = random.between(1, 300);
        const Index depth = order < 150 ? 800 : 5;
        const bool hermitian = element_of(type).complex && random.one_in(2);
        const char flip = hermitian ? 'C' : 'T';
        const Uplo uplo = random.among({Uplo::lower, Uplo::upper});
        Local a(random, type, {order, depth}, random.among({'N', flip}));
        Local c(random, type, {order, order});
        Local expected = c;
        const Factor other{a.factor().data, a.factor().ld, a.factor().op == 'N' ? flip : 'N'};
        Product product{type, {order, order, depth}, 2, a.factor(), other, -1, c.factor().view()};
        multiply_triangle(Kernel::of(Blas::mkl_on_amd), product, uplo, hermitian);
        product.c = expected.factor().view();
        call_syrk(product, uplo, hermitian);
        EXPECT_TRUE(c.equals(expected));
    });
}

TEST_F(Habits, HalvedTrianglesMultiplyAndSolveExactly) {
    for_each_case(40, [&] {
        const Extent size{random.between(40, 200), random.size(20)};
        Local t(random, type, {size.rows, size.rows}, random.among({'N', 'T'}), 10);
        Local b(random, type, size, random.among({'N', 'T'}));
        const Local x = b;
        Local expected = b;
        const bool conjugates = element_of(type).complex && t.factor().op != b.factor().op && random.one_in(2);
        TriangularProduct product{
            type, false, 2, t.factor(), conjugates, random.among({Uplo::lower, Uplo::upper}), true, expected.factor(),
            size};
        call_triangular(product);
        product.b = b.factor();
        apply_triangle(Kernel::of(Blas::mkl_on_amd), product);
        EXPECT_TRUE(b.equals(expected));

        product.inverts = true;
        product.alpha = 0.5;
        apply_triangle(Kernel::of(Blas::mkl_on_amd), product);
        EXPECT_TRUE(b.equals(x));
    });
}

TEST_F(Habits, HalvedInversesAreExact) {
    if (!has_lapack()) GTEST_SKIP() << "there is no LAPACK";
    for_each_case(40, [&] {
        const Index order = random.between(40, 200);
        Local t(random, type, {order, order}, random.among({'N', 'T'}), 30);
        Local expected = t;
        const Uplo uplo = random.among({Uplo::lower, Uplo::upper});
        invert_triangle(Kernel::of(Blas::openblas), {type, t.factor(), order, uplo}, true);
        invert_locally({type, expected.factor(), order, uplo}, true);
        EXPECT_TRUE(t.equals(expected));
    });
}

}  // namespace
}  // namespace cosma::test
