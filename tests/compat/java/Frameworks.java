import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.List;
import org.apache.logging.log4j.LogManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JUnit 5 tests of libraries that generate classes, walk stacks and call C. */
public class Frameworks {
  public record Order(String item, List<Integer> sizes) {}

  public interface C extends Library {
    interface Comparison extends Callback {
      int invoke(Pointer a, Pointer b);
    }

    void qsort(Pointer base, long count, long size, Comparison comparison);
  }

  public static class Shop {
    public int price(String item) {
      return 0;
    }
  }

  @ParameterizedTest
  @CsvSource({"hat, 7", "shoe, 42"})
  void jackson(String item, int size) throws Exception {
    ObjectMapper mapper = new ObjectMapper();
    Order order = new Order(item, List.of(size));
    assertEquals(order, mapper.readValue(mapper.writeValueAsString(order), Order.class));
  }

  @Test
  void mockito() {
    Shop shop = mock(Shop.class);
    when(shop.price("hat")).thenReturn(3);
    assertEquals(3, shop.price("hat"));
    verify(shop).price("hat");
  }

  @Test
  void log4j() {
    LogManager.getLogger().error("logged by {}", "Log4j");
    assertEquals("Frameworks", LogManager.getLogger().getName());
  }

  @Test
  void jna() {
    Pointer numbers = new com.sun.jna.Memory(12);
    numbers.write(0, new int[] {3, 1, 2}, 0, 3);
    Native.load("c", C.class).qsort(numbers, 3, 4, (a, b) -> a.getInt(0) - b.getInt(0));
    assertEquals("[1, 2, 3]", Arrays.toString(numbers.getIntArray(0, 3)));
  }
}
