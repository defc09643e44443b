"""Reinforced concrete, NBR 6118:2026, for classes C20 to C50 and CA-50 steel. Units are m, kN and kPa."""
