<items><item kind="fruit" price="1.5">pear</item><item kind="nut" price="4">pecan</item><item kind="fruit" price="2">fig</item></items>
