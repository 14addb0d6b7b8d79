CREATE TABLE item (id INT PRIMARY KEY, name VARCHAR(20), price DECIMAL(8, 2), made DATE);
INSERT INTO item SELECT x, 'item' || MOD(x, 7), x * 1.25, DATEADD(DAY, x, DATE '2020-01-01') FROM SYSTEM_RANGE(1, 500);
CREATE INDEX by_name ON item (name);
UPDATE item SET price = price * 2 WHERE MOD(id, 3) = 0;
DELETE FROM item WHERE id > 450;
