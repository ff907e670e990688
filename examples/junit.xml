<?xml version="1.0" encoding="utf-8"?>
<testsuites>
  <testsuite name="shop" tests="8">
    <testcase classname="test_cart" name="test_add" file="test_cart.py" time="41.2"/>
    <testcase classname="test_cart" name="test_remove" file="test_cart.py" time="18.7"/>
    <testcase classname="test_pay" name="test_card" file="test_pay.py" time="95.0"/>
    <testcase classname="test_pay" name="test_refund" file="test_pay.py" time="63.4"/>
    <testcase classname="test_search" name="test_typo" file="test_search.py" time="27.9"/>
    <testcase classname="test_search" name="test_filter" file="test_search.py" time="52.3"/>
    <testcase classname="test_stock" name="test_count" file="test_stock.py" time="88.1"/>
    <testcase classname="test_users" name="test_login" file="test_users.py" time="12.6"/>
  </testsuite>
</testsuites>
