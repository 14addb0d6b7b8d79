SELECT name, COUNT(*), SUM(price), MAX(made) FROM item GROUP BY name ORDER BY name;
SELECT a.id, RANK() OVER (ORDER BY b.price DESC) FROM item a JOIN item b ON b.id = a.id * 50 ORDER BY 1;
