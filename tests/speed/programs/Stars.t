import stars.numbers.types.*;

// List matching with several stars: sorts a list of 60 numbers by swaps, and drops its duplicates, SIZE times over.
public class Stars {
  %gom {
    module Numbers
    imports int
    abstract syntax
    Row = row(int*)
  }

  static Row step(Row numbers) {
    %match(numbers) {
      row(front*, x, middle*, y, back*) && x > y -> { return `row(front*, y, middle*, x, back*); }
      row(front*, x, middle*, x, back*) -> { return `row(front*, x, middle*, back*); }
    }
    return numbers;
  }

  public static void main(String[] args) {
    long seed = 1;
    long sum = 0;
    for (int round = Integer.parseInt(args[0]); round > 0; round--) {
      Row numbers = `row();
      for (int i = 0; i < 60; i++) {
        seed = seed * 48271 % 2147483647L;
        int number = (int) (seed % 100);
        numbers = `row(number, numbers*);
      }
      for (Row next = step(numbers); next != numbers; next = step(numbers)) {
        numbers = next;
      }
      %match(numbers) { row(_*, x, _*) -> { sum = (sum * 31 + `x) % 1000000007L; } }
    }
    System.out.println(sum);
  }
}
