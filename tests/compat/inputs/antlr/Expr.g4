grammar Expr;
program : statement+ EOF ;
statement : NAME '=' expr ';' # Assign | 'if' expr 'then' statement ('else' statement)? # If ;
expr : <assoc=right> expr '^' expr | expr ('*' | '/') expr | expr ('+' | '-') expr
     | NAME '(' (expr (',' expr)*)? ')' | '(' expr ')' | NUMBER | NAME ;
NAME : [a-zA-Z_] [a-zA-Z_0-9]* ;
NUMBER : [0-9]+ ('.' [0-9]+)? ;
SPACE : [ \t\r\n]+ -> skip ;
