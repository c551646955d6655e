package org.fairflow.display;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0          | 0
          -0.0       | 0
          0.33333333 | 0.3333
          999.96     | 1000
          1024       | 1024
          -250000.4  | -250,000
          1e-12      | 1e-12
          1.2345e-7  | 1.23e-7
          9.996e-5   | 1e-4
          2.5e10     | 2.5e10
          10000000   | 10,000,000
          22252134.5 | 2.23e7
          NaN        | –
          -Infinity  | -∞
          """)
  void readsWell(double value, String text) {
    assertThat(Numbers.format(value)).isEqualTo(text);
  }

  @Property(seed = "1")
  void staysWithinHalfAPercent(
      @ForAll int digits, @ForAll @IntRange(min = -290, max = 290) int power) {
    double value = digits * Math.pow(10, power);
    double read = Double.parseDouble(Numbers.format(value).replace(",", ""));
    assertThat(Math.abs(read - value)).isLessThanOrEqualTo(0.005 * Math.abs(value));
  }
}
