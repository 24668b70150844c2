-- For GHDL: the picture and timing of lvds_sender.sv. The lanes start as U, and are weak in blanking.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity tb is
end entity;

architecture sender of tb is
  signal lvds_clk_p  : std_logic;
  signal lvds_data_p : std_logic_vector(2 downto 0);
  signal rising      : std_logic_vector(0 to 2);
begin
  rising <= lvds_data_p(0) & lvds_data_p(1) & lvds_data_p(2);

  process
    constant clock_word          : std_logic_vector(6 downto 0) := "1100011";
    variable r, g, b             : std_logic_vector(5 downto 0);
    variable word0, word1, word2 : std_logic_vector(6 downto 0);
    variable y                   : natural;
  begin
    wait for 30 ns;
    for line in 0 to 39 loop
      y := line mod 12;
      for x in 0 to 39 loop
        word0 := (others => 'H');
        word1 := (others => '-');
        word2 := (others => 'L');
        if x < 32 and y < 8 then
          r     := std_logic_vector(to_unsigned(2 * x, 6));
          g     := std_logic_vector(to_unsigned(8 * y + 5, 6));
          b     := std_logic_vector(to_unsigned(x + 3 * y, 6));
          word0 := g(0) & r;
          word1 := b(1 downto 0) & g(5 downto 1);
          word2 := "100" & b(5 downto 2);
        end if;
        for slot in 6 downto 0 loop
          lvds_clk_p  <= clock_word(slot);
          lvds_data_p <= word2(slot) & word1(slot) & word0(slot);
          wait for 2 ns;
        end loop;
      end loop;
    end loop;
    wait;
  end process;
end architecture;
